"""The vectors of the samples, typed out by their components. A letter m is -1."""

import json

TILES = "100 1m0, 1m0 001, 001 01m, 01m 100, 111 111"
MIRRORED = "001 1m0, 01m 001, 100 01m, 1m0 100, 111 111"
SHIFTS = "10 10 10, 01 11 1m, 1m 01 11, 11 1m 01"
BENNETT = "10 01 11, 01 11 10, 11 10 01, 1m 1m 1m"
SEVEN = "1m0 1000, 01m 0100, m01 0010, 100 010m, 010 001m, 001 100m, 111 1111"
_TYPED = {
    "papers": {
        **dict.fromkeys((5, 7, 9, 10, 11, 12, 15, 17), MIRRORED),
        **{8: SEVEN, 13: SEVEN, 18: SHIFTS, 21: TILES},
    },
    "prose": {
        **dict.fromkeys((8, 15, 22), MIRRORED),
        **dict.fromkeys((12, 21, 25, 28, 30), TILES),
        **dict.fromkeys((13, 23, 27, 31), BENNETT),
        **dict.fromkeys((14, 19, 24, 26), SHIFTS),
        5: "010 010, 010 001, 001 010, 001 001",
        6: "100 1000, 100 0100, 100 0010, 010 1000, 010 0100, 010 0010, 001 100m",
        7: BENNETT.rpartition(",")[0],
        9: TILES.rpartition(",")[0],
        10: (
            "10 01 110, 01 11 100, 11 10 010, 1m 1m 1m0, 10 10 001, 10 01 001, 01 10 001, 01 01 001"
        ),
        11: "10 10, 10 01, 01 10, 01 01",
        20: "10 10 10 10 10, 01 10 11 1m 01, 01 01 01 01 01",
        32: SEVEN,
        33: MIRRORED.rpartition(",")[0],
    },
}


def vectors(path):
    """For the samples of papers that are not typed out, those that release 1.2.0 read."""
    if typed := _TYPED[path.parent.name].get(int(path.name[:2])):
        rows = (row.split() for row in typed.split(","))
        return [[[-1 if c == "m" else int(c) for c in state] for state in row] for row in rows]
    rows = json.loads((path.parent / "vectors-1.2.0.json").read_text()).get(path.name, [])
    return [[[complex(*z) if isinstance(z, list) else z for z in v] for v in row] for row in rows]
