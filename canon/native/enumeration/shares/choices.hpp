// A choice of mates that is under way, and the tests that show that it cannot be completed.
#pragma once

#include "enumeration/shares/row_cover.hpp"

namespace canon::shares {

struct State {
  using ByRow = std::array<uint16_t, kMaxRows>;
  ByRow uncovered;                         // the rows that are not yet orthogonal to it
  std::array<ByRow, kMaxColumns> allowed;  // the rows that may still be its partners; or that are
  std::array<uint16_t, kMaxColumns> free;  // by column, the rows that have no mate yet
};

class Choices {
 protected:
  Choices(const System& system, Watch& watch, Later later)
      : later_(std::move(later)),
        system_(system),
        height_(system.height),
        width_(system.columns.size()),
        watch_(watch) {
    for (int j = 0; j < width_; j++)
      for (int b = 0; b < system.columns[j].size; b++)
        for (int i : Members(system.columns[j].blocks[b]))
          block_of_[j][i] = system.columns[j].blocks[b];
  }

  State start() const {
    State start{};
    for (int i = 0; i < height_; i++) {
      start.uncovered[i] = system_.all_rows() & ~bit(i);
      for (int j = 0; j < width_; j++) start.allowed[j][i] = system_.all_rows() & ~block_of_[j][i];
    }
    std::fill_n(start.free.begin(), width_, system_.all_rows());
    return start;
  }

  void join(State& state, int j, Rows a, Rows b) const {
    state.free[j] &= ~(a | b);
    for (int i : Members(state.free[j])) state.allowed[j][i] &= state.free[j];
    for (int i : Members(a)) state.allowed[j][i] = b, state.uncovered[i] &= ~b;
    for (int i : Members(b)) state.allowed[j][i] = a, state.uncovered[i] &= ~a;
  }

  void bar(State& state, int j, Rows a, Rows b) const {
    for (int i : Members(a)) state.allowed[j][i] &= ~b;
    for (int i : Members(b)) state.allowed[j][i] &= ~a;
  }

  bool is_possible(const State& state) const {
    return is_roomy(state) && can_cover_each(state, system_.all_rows());
  }

  bool can_cover_each(const State& state, Rows rows) const {
    for (int i : Members(rows)) {
      RowCover row(block_of_, later_);
      for (int j = 0; j < width_; j++)
        if (state.free[j] >> i & 1) row.offer(j, state.allowed[j][i]);
      if (!row.can_cover(state.uncovered[i])) return false;
    }
    return true;
  }

  // Whether the free blocks and the later columns could give as many pairs as are uncovered.
  bool has_capacity(const State& state) const {
    int spare = 2 * later_.columns * later_.capacity;
    for (int i = 0; i < height_; i++) spare -= count(state.uncovered[i]);
    for (int j = 0; j < width_; j++) spare += capacity(state, j, 0, state.free[j]);
    return spare >= 0;
  }

  // Twice the most new pairs that the free blocks can give, from the k-th on.
  int capacity(const State& state, int j, int k, Rows free) const {
    const Partition& column = system_.columns[j];
    while (k < column.size && !(column.blocks[k] & free)) k++;
    if (k == column.size || count(column.blocks[k]) == 1) return count(free);
    const Rows own = column.blocks[k];
    int best = kNoMate;
    for (int l = k + 1; l < column.size; l++) {
      const Rows other = column.blocks[l];
      if (!(other & free & state.allowed[j][lowest(own)])) continue;
      int pairs = 0;
      for (int i : Members(own)) pairs += count(state.uncovered[i] & other);
      best = std::max(best, 2 * pairs + capacity(state, j, k + 1, free & ~own & ~other));
    }
    return best;
  }

  // Bars the mates that would leave one of their own rows without a cover, until there are none.
  // It tries only blocks of `least_block` rows or more. False if the state has no solution.
  bool narrow(State& state, int least_block = 1) const {
    for (bool again = true; std::exchange(again, false);) {
      if (!has_capacity(state) || !is_possible(state)) return false;
      for (int j = 0; j < width_; j++) {
        const Partition& column = system_.columns[j];
        for (int k = 0; k < column.size && count(column.blocks[k]) >= least_block; k++) {
          const Rows a = column.blocks[k];
          if (!(a & state.free[j])) continue;
          for (int l = k + 1; l < column.size; l++) {
            const Rows b = column.blocks[l];
            if (!(b & state.allowed[j][lowest(a)])) continue;
            State child = state;
            join(child, j, a, b);
            if (is_useful(state, a, b) && can_cover_each(child, a | b)) continue;
            bar(state, j, a, b);
            again = true;
          }
          if (!state.allowed[j][lowest(a)]) return false;
        }
      }
    }
    return true;
  }

  // False if the state has no solution. A row's partners in a column are one block, so its columns
  // must offer blocks that are large enough; and the same goes for all rows together.
  bool is_roomy(const State& state) const {
    watch_.tick(height_ * width_ / 2);
    std::array<int, kMaxHeight> reach{};
    reach.fill(later_.columns * height_);
    int open = 0, gain = 2 * later_.columns * later_.capacity;
    for (int j = 0; j < width_; j++) {
      const Partition& column = system_.columns[j];
      for (int b = 0; b < column.size; b++) {
        const Rows own = column.blocks[b];
        if (!(own & state.free[j])) continue;
        const int best = best_gain(state, j, own, reach);
        if (!best) return false;
        gain += best;
      }
    }
    for (int i = 0; i < height_; i++) {
      if (reach[i] < count(state.uncovered[i])) return false;
      open += count(state.uncovered[i]);
    }
    return gain >= open;
  }

  // The most new pairs that a mate gives this block. Each row of a UOM has a new pair in every
  // column, or the mate of its symbol there would extend it. Adds each row's own most to `reach`.
  int best_gain(const State& state, int j, Rows own, std::array<int, kMaxHeight>& reach) const {
    const Partition& column = system_.columns[j];
    const Rows allowed = state.allowed[j][lowest(own)];
    if (!(own & (own - 1))) {
      const Rows wanted = allowed & state.uncovered[lowest(own)];
      int best = wanted != 0;
      for (int b = 0; b < column.size && count(column.blocks[b]) > best; b++)
        if (!(column.blocks[b] & ~wanted)) best = count(column.blocks[b]);
      if (best == 1 && !has_whole_block(j, wanted)) return 0;
      reach[lowest(own)] += best;
      return best;
    }
    int best = 0;
    std::array<int, kMaxHeight> most{};
    for (int b = 0; b < column.size; b++) {
      const Rows other = column.blocks[b];
      if (!(other & allowed) || !is_useful(state, own, other)) continue;
      int pairs = 0;
      for (int i : Members(own)) {
        const int own_pairs = count(state.uncovered[i] & other);
        pairs += own_pairs;
        most[i] = std::max(most[i], own_pairs);
      }
      best = std::max(best, pairs);
    }
    for (int i : Members(own)) reach[i] += most[i];
    return best;
  }

  bool has_whole_block(int j, Rows rows) const {
    for (int i : Members(rows))
      if (!(block_of_[j][i] & ~rows)) return true;
    return false;
  }

  // Whether each row of both blocks would get a new pair.
  static bool is_useful(const State& state, Rows a, Rows b) {
    Rows reached = 0;
    for (int i : Members(a)) {
      if (!(state.uncovered[i] & b)) return false;
      reached |= state.uncovered[i];
    }
    return !(b & ~reached);
  }

  // The free block with the fewest possible mates, and its column. A share comes before any row.
  std::pair<int, Rows> tightest_block(const State& state) const {
    std::pair<int, Rows> tightest{0, 0};
    int fewest = 2 * kMaxRows;
    for (int j = 0; j < width_; j++) {
      for (int i : Members(state.free[j])) {
        const Rows own = block_of_[j][i];
        const int choices = count(state.allowed[j][i]) + (count(own) == 1) * kMaxRows;
        if (choices < fewest) tightest = {j, own}, fewest = choices;
      }
    }
    return tightest;
  }

  static constexpr int kNoMate = -10'000;  // outweighs all pairs of all columns

  const Later later_;
  const System& system_;
  const int height_, width_;
  Watch& watch_;
  BlockOf block_of_{};
};

}  // namespace canon::shares
