"""The objects that people hold."""

import numpy as np
import pandas as pd
import pytest
import qutip
import sympy
from qiskit.quantum_info import Statevector

import canon
from canon.vectors.realization import integer_state
from tests.oracles import SHIFTS

LOCAL = np.array([[integer_state(s) for s in row] for row in SHIFTS])
FULL = canon.state_vectors(LOCAL)


def qobj(vector, dimensions):
    return qutip.Qobj(vector, dims=[dimensions, [1] * len(dimensions)])


OBJECTS = {
    "NumPy kets": list(FULL),
    "NumPy columns": [row[:, None] for row in FULL],
    "NumPy local kets": [list(row) for row in LOCAL],
    "lists of full vectors": FULL.real.astype(int).tolist(),
    "QuTiP": [qobj(row, [2, 2, 2]) for row in FULL],
    "QuTiP by party": [[qobj(local, [2]) for local in row] for row in LOCAL],
    "QuTiP by tensor": [qutip.tensor(*(qutip.Qobj(v).unit() for v in row)) for row in LOCAL],
    "Qiskit by label": list(map(Statevector.from_label, ["000", "1+-", "-1+", "+-1"])),
    "Qiskit": [Statevector(row, (2, 2, 2)) for row in FULL],
    "SymPy symbols": sympy.Matrix(SHIFTS),
    "SymPy names": sympy.Matrix(
        [[sympy.Symbol(["a", "a'", "b", "b'"][s - 1]) for s in row] for row in SHIFTS]
    ),
    "SymPy kets": [sympy.Matrix(row.real.astype(int)) / sympy.sqrt(2) for row in FULL],
    "pandas": pd.DataFrame(SHIFTS, columns=list("ABC"), index=list("wxyz")),
    "pandas with its index read back": pd.DataFrame(SHIFTS).reset_index(names="Unnamed: 0"),
    "pandas vectors": pd.DataFrame(FULL / 3),
    "texts": ["|000>", "|1+->", "|-1+>", "|+-1>"],
    "an answer": {"vectors": LOCAL.tolist()},
    "an entry": canon.catalog("4x3")[0],
}
FUNCTIONS = [
    canon.certificate,
    canon.catalog_id,
    canon.automorphism_count,
    canon.column_features,
    canon.switches,
    lambda m: canon.verify(m).status,
    lambda m: bool(canon.compare(m, SHIFTS)),
    lambda m: canon.classify([m, SHIFTS]),
    lambda m: m in canon.catalog("4x3"),
    lambda m: canon.certificate(canon.write(m, "kets")),
    lambda m: canon.state_vectors(m).shape,
    lambda m: canon.bound_entangled_state(m).shape,
    lambda m: canon.certificate(canon.constructions.stack(m, m).renamed())[:8],
    lambda m: canon.family(m).maximal,
    lambda m: len(canon.to_graph(m)),
]


@pytest.mark.parametrize("name", OBJECTS)
def test_every_function_takes_each_kind_of_object(name):
    assert [function(OBJECTS[name]) for function in FUNCTIONS] == [
        function(canon.Matrix(SHIFTS)) for function in FUNCTIONS
    ]


def test_a_kets_own_dimensions_decide_the_system():
    assert canon.read_vectors([qobj(row, [2, 3]) for row in np.eye(6)]).dimensions == (2, 3)
    assert canon.read_vectors([Statevector(row, (2, 3)) for row in np.eye(6)]).dimensions == (3, 2)
