"""Proves that no UOM has m = n + 3 rows on an even number n >= 10 of columns. 13x10 is the first.

Run it with `python3 three_more_rows.py`. It uses the standard library alone, and nothing of canon.

The rows that hold one symbol of a column are a *block*, and a block of two rows or more is a
*share*. A row's *partners* in a column are the block of its mate there. Take shares from different
columns: their *excess* is the number of rows that they cover, less their own number. Suppose that a
UOM has m = n + 3 rows, with n >= 4 even, so that m is odd.

1. No excess reaches 3. If one did, each other column could cover one of the remaining rows, and the
   mates of the chosen symbols would be an extending row. So a share has two or three rows.
2. Every symbol has its mate in its column, or a row with that mate in its place would extend the
   matrix. So a column has an even number of blocks, and hence an odd number of shares of two rows.
   Call it *light* if it has just one share, and *heavy* otherwise.
3. A row's partners are all the n + 2 other rows. So its partner blocks have an excess of 2.
4. Leave out any column H: the others still reach an excess of 2. For suppose not. Then their shares
   have two rows, and any two from different columns meet. No pair meets three disjoint pairs, so
   all those columns are light. By 3, every block of H is then a share, and since m is odd, an odd
   number of them have three rows. By 1, another column's share meets each of those, so there is
   just one. All rows but the two that are its mate need a share among their partners in a light
   column. But a light column gives that to one row only, and there are n - 1 < m - 2 of them.
5. By 4, shares of other columns have an excess of 2 on at most four rows. By 1, each share of H has
   at most one row outside those. So the shares of a heavy column have 2, 2 and 2 rows, or 3 and 2.
6. By 3, each row must be *given* an excess of 2. Count it generously, in two parts. Where the row's
   own block and its partners are both shares, those partner blocks give it their excess, though 2
   is all that it needs. Any other share is the mate of a single row, and gives that row one less
   than its size. So a light column gives 1 in all. If the h heavy columns give g in all, then
   2m <= g + (n - h), which is m <= g - h - 3.

The program lists every set of heavy columns that 1 and 5 allow, on any number of rows. It finds
that g - h - 3 never exceeds 11. That bound is reached: 11x8 exists.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product

Share = frozenset[int]
Column = tuple[Share, ...]
System = tuple[Column, ...]

SHAPES = (2, 2, 2), (3, 2)


def new_columns(system: System) -> Iterator[Column]:
    """Every heavy column that keeps the excess below 3. Rows not used so far are taken in order."""
    used = {row for column in system for share in column for row in share}
    choices = product(*((*column, Share()) for column in system))
    covers = {(Share().union(*choice), sum(map(bool, choice))) for choice in choices}

    def is_allowed(share: Share) -> bool:
        return all(len(rows | share) - (number + 1) < 3 for rows, number in covers)

    def place(sizes: tuple[int, ...], column: Column, rows: int) -> Iterator[Column]:
        if not sizes:
            yield column
            return
        for fresh in range(sizes[0] + 1):
            for old in combinations(used.difference(*column), sizes[0] - fresh):
                share = Share([*old, *range(rows, rows + fresh)])
                if is_allowed(share):
                    yield from place(sizes[1:], (*column, share), rows + fresh)

    for shape in SHAPES:
        yield from place(shape, (), len(used))


def in_order(system: System) -> System:
    """The same system, written so that many of its repeats look alike. No repeat does harm."""
    columns = [tuple(sorted(column, key=sorted)) for column in system]
    return tuple(sorted(columns, key=lambda column: [sorted(share) for share in column]))


def most_given(system: System) -> int:
    """The greatest g, over all ways to make two shares of each column mates, or none."""
    most = 0
    for mated in product(*([(), *combinations(column, 2)] for column in system)):
        partners = defaultdict(list)
        given = 0
        for column, pair in zip(system, mated):
            given += sum(len(share) - 1 for share in column if share not in pair)
            for share, mate in zip(pair, pair[::-1]):
                for row in mate:
                    partners[row].append(share)
        given += sum(min(2, len(Share().union(*own)) - len(own)) for own in partners.values())
        most = max(most, given)
    return most


def main() -> None:
    systems: set[System] = {()}
    most_rows = heavy = 0
    while systems := {in_order((*s, column)) for s in systems for column in new_columns(s)}:
        heavy += 1
        bound = max(map(most_given, systems)) - heavy - 3
        print(f"h = {heavy}: {len(systems)} systems, m <= {bound}", flush=True)
        most_rows = max(most_rows, bound)
    print(f"h = {heavy + 1}: no system. So an odd m = n + 3 is at most {most_rows}.")


if __name__ == "__main__":
    main()
