// Whether one row can still become orthogonal to all others, with one block from each free column.
//
// In a UOM each of those blocks holds a row that no other does. So a few shares take up the rows
// that outnumber the columns, and the rest are matched with the columns one to one.
#pragma once

#include "enumeration/shares/system.hpp"

namespace canon::shares {

using BlockOf = std::array<std::array<uint16_t, kMaxRows>, kMaxColumns>;  // by column and row

// What the columns that are not yet chosen can do at best.
struct Later {
  int columns = 0, capacity = 0;
  std::vector<Rows> shares;  // with each share, its subsets
  std::vector<int8_t> room;  // by set of rows, the excess that later shares may have on it
};

class RowCover {
 public:
  RowCover(const BlockOf& block_of, const Later& later) : block_of_(block_of), later_(later) {}

  void offer(int column, Rows rows) {
    offered_[column] = rows;
    free_ |= bit(column);
  }

  bool can_cover(Rows rows) { return by_shares(rows, free_, free_); }

 private:
  bool by_shares(Rows rows, Rows columns, Rows untried) {
    const int spare = count(rows) - count(columns) - later_.columns;
    if (spare <= 0) return spare == 0 && match(rows, columns);
    for (int j : Members(untried)) {
      untried &= ~bit(j);
      for (Rows left = offered_[j] & rows; left;) {
        const Rows block = block_of_[j][lowest(left)] & rows;
        left &= ~block;
        if (count(block) > 1 && by_shares(rows & ~block, columns & ~bit(j), untried)) return true;
      }
    }
    needed_ = spare;
    return later_.columns && by_later_shares(rows, columns, 0, 0, later_.columns, 0);
  }

  // Later shares have `taken` some rows, with this excess. At most `most` more may follow.
  bool by_later_shares(Rows rows, Rows columns, Rows taken, int excess, int most, size_t from) {
    if (excess > later_.room[taken]) return false;
    if (excess >= needed_ || !most) return excess == needed_ && match(rows & ~taken, columns);
    for (size_t k = from; k < later_.shares.size(); k++)
      if (const Rows share = later_.shares[k]; !(share & (taken | ~rows)))
        if (by_later_shares(rows, columns, taken | share, excess + count(share) - 1, most - 1,
                            k + 1))
          return true;
    return false;
  }

  bool match(Rows rows, Rows columns) {
    unmatched_ = rows;
    for (int j : Members(columns)) {
      unvisited_ = rows;
      if (!augment(j)) return false;
    }
    return true;
  }

  bool augment(int j) {
    if (const Rows open = offered_[j] & unmatched_) {
      unmatched_ &= ~bit(lowest(open));
      column_of_[lowest(open)] = j;
      return true;
    }
    while (const Rows rows = offered_[j] & unvisited_) {
      const int i = lowest(rows);
      unvisited_ &= ~bit(i);
      if (!augment(column_of_[i])) continue;
      column_of_[i] = j;
      return true;
    }
    return false;
  }

  const BlockOf& block_of_;
  const Later& later_;
  std::array<Rows, kMaxColumns> offered_;
  std::array<int, kMaxRows> column_of_;
  int needed_ = 0;  // the excess that later shares must have
  Rows free_ = 0, unmatched_ = 0, unvisited_ = 0;
};

}  // namespace canon::shares
