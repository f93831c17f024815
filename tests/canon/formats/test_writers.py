"""Users' text stays text in everything that canon writes."""

import csv
import io
import json

import numpy as np
import openpyxl
import pytest
from scipy.stats import ortho_group

import canon
from canon.formats.writing.writer import FORMATS, write_many
from tests.oracles import SHIFTS

NAMES = [
    *("Sheet1, line 1", "a,=1+1", "a;=1+1", "=1+1", "@a", "-1", "7", 'say "x"', "a\n1 1 1", "a\rb"),
    *("\x1b[2J", "\x9b2J", "a\u2028b", "\u202eabc", "|0>|1>", "\\begin{pmatrix}1\\end{pmatrix}"),
    *("U = [1 2; 3 4]", "{", "a & b \\\\ c", "", "#N/A"),
]
MATRICES = [canon.Matrix(SHIFTS), canon.catalog(8, 3)[3].matrix]


def is_harmless(text):
    return text.replace("\n", "").isprintable()


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("name", NAMES)
def test_any_label_is_harmless_and_the_file_reads_back(format, name):
    text = "".join(write_many([(name, matrix) for matrix in MATRICES], format))
    assert is_harmless(text)
    assert [m.renamed() for m in canon.read_all(text).matrices] == [m.renamed() for m in MATRICES]
    for separator in ",;" * (format == "csv"):
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
        assert not any(cell.lstrip().startswith(("=", "+", "-", "@")) for cell in cells)


@pytest.mark.long
def test_names_of_files_sheets_and_members_reach_no_terminal(command, tmp_path):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("a,=1+1\n\x9b2J")):
        for row in SHIFTS:
            sheet.append(row)
    book.save(sheets := tmp_path / "a\x1b[2J\nFORGED.xlsx")
    np.savez(
        members := tmp_path / "b.npz",
        **{"\x1b[2J\nFORGED": SHIFTS, "x\nFORGED": [[0.5] * 3, [1, 2, 3.5]]},
    )
    lines = [
        ("read", file, *flags) for file in (sheets, members) for flags in ((), ("--format", "csv"))
    ]
    for line in [
        *lines,
        ("classify", sheets, members),
        ("verify", sheets),
        ("verify", "\x1b\nFORGED"),
    ]:
        ran = command(*line)
        assert is_harmless(printed := ran.stdout + ran.stderr), line
        assert "\nFORGED" not in printed
    assert len(canon.read_all(command("read", sheets, "--format", "csv").stdout).items) == 2


@pytest.mark.parametrize("style", ["spaces", "commas", "header", "index", "complex", "json"])
def test_a_large_table_is_read_as_a_small_one_is(style):
    rng = np.random.default_rng(0)
    rows = np.kron(ortho_group.rvs(13, random_state=rng), ortho_group.rvs(14, random_state=rng))[5:]
    written = np.column_stack([np.arange(len(rows)), rows]) if style == "index" else rows
    header = ",".join(f"c{k}" for k in range(written.shape[1])) * (style in ("header", "index"))
    file = io.StringIO()
    np.savetxt(
        file,
        written * 1j if style == "complex" else written,
        delimiter=", "[style == "spaces"],
        header=header,
        comments="",
    )
    reading = canon.read_all(json.dumps(rows.tolist()) if style == "json" else file.getvalue())
    assert ("decimals" in reading.read_as) == (style != "json")
    overlaps = np.sum(canon.state_vectors(reading.items[0]) * rows, axis=1)
    assert (reading.items[0].dimensions, abs(overlaps)) == ((13, 14), pytest.approx(1))
