// The paper's test of extendibility, for at most 64 rows. Symbols from i columns that cover r rows
// have an *excess* of r - i, and a matrix is extendible exactly when some excess reaches m - n.
#pragma once

#include <algorithm>
#include <vector>

#include "core/common.hpp"

namespace canon {

// The rows that share a symbol. A symbol that occurs once adds no excess, and is left out.
struct Share {
  uint64_t rows;
  int column;
  int copies =
      1;  // columns with the very same shares are listed once, since their order is no matter
};

class Excess {
 public:
  Excess() = default;
  // Each level of the search lists at most height / 2 shares for each column, and uses one up.
  Excess(int height, int width) : stack_(height / 2 * width * (width + 1) + 1) {}

  // Whether `chosen` and some of `shares`, which are grouped by column, reach the excess `need`.
  bool reaches(const std::vector<Share>& shares, Share chosen, int need, Watch& watch) {
    watch_ = &watch;
    return take(shares.data(), shares.data() + shares.size(), chosen, need, stack_.data());
  }

  // The same with no share chosen beforehand.
  bool reaches(const std::vector<Share>& shares, int need, Watch& watch) {
    return reaches(shares, Share{0, -1}, need - 1, watch);  // taking no rows adds an excess of -1
  }

 private:
  bool take(const Share* begin, const Share* end, Share chosen, int need, Share* room) {
    need -= count(chosen.rows) - 1;
    if (need <= 0) return true;
    watch_->tick(1 + (end - begin) / 4);
    Share* last = room;
    for (const Share* share = begin; share != end; share++) {
      const uint64_t left = share->rows & ~chosen.rows;
      *last = {left, share->column, share->copies - (share->column == chosen.column)};
      last += (left & (left - 1)) != 0 && last->copies > 0;
    }
    while (Share* next = most_promising(room, last, need)) {
      if (take(room, last, *next, need, last)) return true;
      std::copy(next + 1, last--, next);
    }
    return false;
  }

  // The share to try next, or null if a bound shows that `need` is out of reach. A column adds at
  // most its largest share less one, and a row adds at most 1 - 1/s if its largest share has s
  // rows.
  static Share* most_promising(Share* begin, Share* end, int need) {
    Share* largest = nullptr;
    int most = 0, by_columns = 0, column = -1, in_column = 0;
    uint64_t in_two = 0, in_three = 0, in_four = 0, in_five = 0;
    for (Share* share = begin; share != end; share++) {
      const int excess = count(share->rows) - 1;
      if (excess > most) most = excess, largest = share;
      in_column = share->column == column ? in_column : 0;
      column = share->column;
      by_columns += std::max(excess - in_column, 0) * share->copies;
      in_column = std::max(in_column, excess);
      in_two |= share->rows;
      in_three |= excess > 1 ? share->rows : 0;
      in_four |= excess > 2 ? share->rows : 0;
      in_five |= excess > 3 ? share->rows : 0;
    }
    const int twelfths =
        6 * count(in_two) + 2 * count(in_three) + count(in_four) + 3 * count(in_five);
    if (by_columns < need || twelfths < 12 * need) return nullptr;
    constexpr int kLeastNeedForCounting = 4;  // below it, any order ends as soon
    return most == 1 && need >= kLeastNeedForCounting ? at_rarest_row(begin, end) : largest;
  }

  // Once only pairs are left, the task is a matching, and the row with the fewest pairs is the
  // first to show a dead end.
  static Share* at_rarest_row(Share* begin, Share* end) {
    constexpr int kDigits = 5;      // a count that overflows only spoils the order
    uint64_t digits[kDigits] = {};  // of each row's count of shares, in binary
    uint64_t rarest = 0;
    for (Share* share = begin; share != end; share++) {
      rarest |= share->rows;
      uint64_t carry = share->rows;
      for (uint64_t& digit : digits) carry &= std::exchange(digit, digit ^ carry);
    }
    for (int k = kDigits - 1; k >= 0; k--)
      if (rarest & ~digits[k]) rarest &= ~digits[k];
    const uint64_t row = bit(lowest(rarest));
    return std::find_if(begin, end, [row](const Share& share) { return share.rows & row; });
  }

  Watch* watch_ = nullptr;
  std::vector<Share> stack_;
};

}  // namespace canon
