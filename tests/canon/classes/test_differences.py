from collections import defaultdict
from itertools import combinations, permutations, product

import canon


def test_every_two_classes_of_8x5_and_of_8x4_differ_for_a_reason_that_can_be_checked():
    def rings(matrix):
        found = 0
        for ring in permutations(matrix, 4):
            pairs = zip(ring, ring[1:] + ring[:1])
            ways = ([j for j in range(5) if u[j] - 1 == (v[j] - 1) ^ 1] for u, v in pairs)
            found += sum(len(set(columns)) == 4 for columns in product(*ways))
        return found // 8

    counted = 0
    for size in ("8x5", "8x4"):
        alike = defaultdict(list)
        for entry in canon.catalog(size):
            alike[entry.automorphism_count, *sorted(entry.column_features)].append(entry.matrix)
        for a, b in (pair for group in alike.values() for pair in combinations(group, 2)):
            reason = canon.compare(a, b).reason
            assert reason.startswith("the number of")
            if "rings" in reason and size == "8x5":
                assert reason.endswith(f"is {rings(a)} in a and {rings(b)} in b")
                counted += 1
    assert counted == 5
