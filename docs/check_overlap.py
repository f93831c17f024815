"""Confirms a lower bound on <P> over product states, with NumPy alone.

Usage: canon analyze tiles --proof proof.npz && python3 check_overlap.py proof.npz

Some parties have two copies, and M is P on the first ones. On a product state x that is the same
on both copies, <M> = <P>. Transposing some copies of a matrix Q only conjugates factors of x, so
its value on x is at least Q's least eigenvalue. What is left of M is bounded by its own least
eigenvalue on the states that are symmetric in the copies.
"""

import sys
from typing import Any

import numpy as np

ROUNDING = 1e-13  # what an eigenvalue of a matrix of this size may be off by


def least_eigenvalue(matrix: Any) -> float:
    return float(np.linalg.eigvalsh((matrix + matrix.conj().T) / 2)[0]) - ROUNDING


def proved_bound(proof: Any) -> float:
    copies = proof["copies"].tolist()  # the party of each copy
    parties = [proof[f"party_{j}"] for j in range(sum(name[:6] == "party_" for name in proof))]
    if sorted(set(copies)) != list(range(len(parties))) or copies != sorted(copies):
        return -np.inf
    shape, n = [parties[j].shape[1] for j in copies], len(copies)
    rows = np.ones((len(parties[0]), 1, 1))  # by row, level of the later copies, and component
    for c, j in enumerate(copies):
        own = parties[j][:, None] if copies.index(j) == c else [np.eye(shape[c])] * len(rows)
        rows = np.array([np.kron(a, b) for a, b in zip(rows, own)])
    span = np.linalg.qr(rows.reshape(-1, rows.shape[2]).T)[0]
    rest, size = span @ span.conj().T, len(span)
    bound = 0.0
    for matrix, mask in zip(proof["matrices"], proof["transposed"], strict=True):
        axes = [(c + n * bool(mask[c % n])) % (2 * n) for c in range(2 * n)]
        rest = rest - matrix.reshape(shape * 2).transpose(axes).reshape(size, size)
        bound += least_eigenvalue(matrix)
    symmetriser = np.eye(size).reshape([*shape, size])
    for c in range(1, n):
        if copies[c] == copies[c - 1]:
            symmetriser = (symmetriser + symmetriser.swapaxes(c - 1, c)) / 2
    left, values, _ = np.linalg.svd(symmetriser.reshape(size, size))
    basis = left[:, values > 1e-6]
    return bound + least_eigenvalue(basis.T @ rest @ basis)


if __name__ == "__main__":
    proof = np.load(sys.argv[1])
    good = 0 < proof["bound"] <= proved_bound(proof)
    print(f"confirmed: the least overlap is at least {proof['bound']:.10g}" if good else "REJECTED")
    sys.exit(not good)
