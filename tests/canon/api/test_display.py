from pathlib import Path
from xml.etree import ElementTree

import nbclient
import nbformat
import pytest

import canon

MARKUP = "<img src=x onerror=alert(1)>"
RESULTS = {
    "Matrix": (lambda: canon.constructions.standard_basis(10), "984 more rows"),
    "ProductSet": (lambda: canon.build("tiles").vectors, "(|0⟩ - |1⟩)"),
    "Verdict": (lambda: canon.verify([[1]] * 300), "not orthogonal"),
    "Comparison": (lambda: canon.compare("8x5-07", "8x5-07"), "→"),
    "unitaries": (lambda: canon.compare("pyramid", "pyramid", up_to="unitaries"), "Equivalent"),
    "Recognition": (lambda: canon.recognize("8x4-100"), "8x4-018"),
    "Catalog": (lambda: canon.catalog("8x4"), "134 more"),
    "Entry": (lambda: canon.entry("8x5-07"), "8x5-07"),
    "Family": (lambda: canon.family("8x4-100"), "8x4-077"),
    "Analysis": (lambda: canon.analyze("shifts"), "0.0814"),
    "BellInequality": (lambda: canon.bell("shifts"), "p(000|000)"),
    "Merging": (lambda: canon.merge("6x5-01"), "extendible"),
    "Review": (lambda: canon.review([e.matrix.tolist() for e in canon.catalog("8x4")]), "144"),
    "Reading": (lambda: canon.read_all("1\n2\n\n#\n" * 300), "290 more"),
    "Built": (lambda: canon.build("gentiles1:6"), "25 vectors"),
    "CanonicalPattern": (lambda: canon.canonical_form("gentiles1:8"), "upb1-49x2"),
    "ExistenceReport": (lambda: canon.exists("500x9"), "exists"),
}


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_shows_itself_as_a_table_and_has_a_short_repr(name):
    make, words = RESULTS[name]
    result = make()
    page = ElementTree.fromstring(f"<div>{result._repr_html_().replace('<br>', '<br/>')}</div>")
    assert page[0].tag == "table"
    assert words in "".join(page.itertext())
    assert len(repr(result)) < 1_000


def test_a_users_text_stays_text():
    item = canon.Item(MARKUP, canon.Matrix([[1]]), (MARKUP,))
    for result in (item, canon.review(item), canon.read_all(item)):
        assert "<img" not in result._repr_html_()
        assert "&lt;img" in result._repr_html_()


def test_a_drawing_is_a_text_that_shows_as_a_picture():
    drawing = canon.draw("shifts")
    assert (isinstance(drawing, str), drawing._repr_svg_()) == (True, drawing)


@pytest.mark.long
def test_the_example_notebook_runs_and_shows_its_results():
    notebook = nbformat.read(Path(__file__).parents[3] / "docs" / "tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=120).execute()
    shown = [cell.outputs[-1]["data"] for cell in notebook.cells if cell.cell_type == "code"]
    assert all(data.keys() & {"text/html", "image/svg+xml"} for data in shown)
