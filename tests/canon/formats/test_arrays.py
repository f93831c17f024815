import io
import json
import pickle

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import canon
from canon import InputError, ReadOptions
from canon.formats.writing.vector_files import listed, to_mat, to_npy
from tools.samples import tree_basis

MATRIX = canon.catalog(8, 5)[6].matrix
RNG = np.random.default_rng(1)
LOCAL = (
    canon.realize(MATRIX) * RNG.uniform(0.1, 9, (8, 5, 1)) * np.exp(1j * RNG.normal(size=(8, 5, 1)))
)
FULL = canon.state_vectors(LOCAL)
SYMBOLS = np.array(MATRIX.rows)
ANGLES = (SYMBOLS + 1) // 2 * 0.3 + SYMBOLS % 2 * np.pi / 2
REAL = np.stack([np.cos(ANGLES), np.sin(ANGLES)], axis=2)
PARTIES = {f"q{j}": LOCAL[:, j].T for j in range(5)}


def saved(save, *arguments, **options):
    save(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()


def mat(**variables):
    return saved(scipy.io.savemat, variables, do_compression=True)


FILES = {
    "full in rows": to_npy(FULL),
    "full in columns": to_npy(FULL.T),
    "single precision": to_npy(FULL.astype(np.complex64)),
    "huge norms": to_npy(FULL * 1e200),
    "real": to_npy(canon.state_vectors(REAL).real.astype(np.float32)),
    "local": to_npy(LOCAL),
    "parties first": to_npy(LOCAL.transpose(1, 2, 0)),
    "parties first, components last": to_npy(LOCAL.transpose(1, 0, 2)),
    "components first": to_npy(LOCAL.transpose(2, 0, 1)),
    "kets as columns": to_npy(FULL[:, :, None]),
    "symbols": to_npy(SYMBOLS.astype(float)),
    "npz": saved(np.savez_compressed, upb=FULL, qubits=5),
    "npz by party": saved(np.savez, **PARTIES),
    "npz by vector": saved(np.savez, *FULL),
    "cell of parties": to_mat(LOCAL),
    "a variable for each party": mat(**PARTIES, note="text"),
    "sparse": mat(U=scipy.sparse.csc_array(FULL.T)),
    "struct": mat(s={"U": FULL.T, "name": "x"}),
    "realize's JSON": json.dumps({"vectors": listed(canon.realize(MATRIX))}).encode(),
    "an array in memory": FULL,
}


@pytest.mark.filterwarnings("ignore::canon.Doubt")
@pytest.mark.parametrize("name", FILES)
def test_each_layout_gives_the_pattern(name):
    assert canon.read(FILES[name]) == MATRIX


@pytest.mark.parametrize("size", [(4, 3), (8, 3), (12, 4), (13, 9), (2, 1), (4, 2)])
def test_realized_files_read_back(size):
    matrix = canon.exists(*size).matrix.renamed()
    for write in (to_npy, to_mat):
        assert canon.read(write(canon.realize(matrix, seed=2))) == matrix


def test_many_bases_in_a_column_stay_apart():
    assert canon.read(canon.realize(tree_basis(11))) == tree_basis(11)


def test_unnormalised_integer_vectors_are_vectors():
    states = {1: [1, 0], 2: [0, 1], 3: [1, 1], 4: [1, -1]}
    shifts = canon.catalog(4, 3)[0].matrix
    local = np.array([[states[s] for s in row] for row in shifts])
    assert canon.read(local) == canon.read(canon.state_vectors(local).real.astype(int)) == shifts


def nudged(size):
    local = REAL.copy()
    local[1, 2] = np.cos(ANGLES[1, 2] + size), np.sin(ANGLES[1, 2] + size)
    return local


def test_the_tolerance_is_stated_and_can_be_changed():
    assert "tolerance 1e-05" in canon.read_all(nudged(1e-8)).read_as
    assert canon.read(nudged(2e-5), ReadOptions(tolerance=1e-3)) == MATRIX
    assert canon.read(nudged(2e-5), ReadOptions(tolerance=1e-8)) != MATRIX


class Bomb:
    def __reduce__(self):
        return pytest.fail, ("unpickled",)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (nudged(2e-5), "vectors 0 and 1 miss being orthogonal on qubit 2 .* too close"),
        (np.vstack([FULL[:3], FULL[3] + FULL[4]]), "vector 3 is not a product"),
        (np.vstack([FULL[:2], FULL[2] * 0]), "vector 2 is zero"),
        (np.vstack([FULL[:2], FULL[2] * np.nan]), "vector 2 .* not a finite number"),
        (RNG.normal(size=(5, 9)), "dimension 9.*entangled, or of the wrong size"),
        (
            mat(a=RNG.normal(size=(2, 5)), b=RNG.normal(size=(3, 5))),
            "on 2,3, and only qubits have a matrix",
        ),
        (SYMBOLS - 1, "--symbols from-0"),
        (to_npy(np.array([Bomb()])), "pickled"),
        (saved(np.savez, np.array([Bomb()])), "pickled"),
        (pickle.dumps(Bomb()), "not text"),
        (to_npy(FULL)[:300], "cut short"),
        (to_mat(LOCAL)[:300], "damaged"),
        (b"PK\x03\x04" + bytes(40), "damaged"),
        (b"MATLAB 7.3".ljust(126) + b"IM", "-v7"),
    ],
    ids=range(14),
)
def test_what_cannot_be_read_names_the_vector_or_the_cause(source, message):
    with pytest.raises(InputError, match=message):
        canon.read(source)


@pytest.mark.parametrize(
    "file",
    [mat(U=np.zeros((999, 999))), saved(np.savez_compressed, np.zeros(10**6))],
    ids=["mat", "npz"],
)
def test_a_small_file_cannot_unpack_past_the_limit(file):
    with pytest.raises(InputError, match="limit of 100000 bytes"):
        canon.read(file, ReadOptions(max_unpacked_bytes=100_000))


@pytest.mark.parametrize(
    "value", [0, 200, *(pytest.param(v, marks=pytest.mark.long) for v in (8, 14))]
)
def test_no_damaged_byte_of_a_mat_file_crashes_the_reader(value):
    """The fuzzer found that SciPy looks up an element's type code without checking it."""
    cells = np.array([scipy.sparse.csc_array(np.eye(2)), {"a": "text"}, FULL[:1, :2]], dtype=object)
    file, refused = saved(scipy.io.savemat, {"c": cells, "U": SYMBOLS[:2]}), 0
    for place in range(128, len(file)):
        try:
            canon.read_all(file[:place] + bytes([value]) + file[place + 1 :])
        except InputError:
            refused += 1
    assert 0 < refused < len(file) - 128
