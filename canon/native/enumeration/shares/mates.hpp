// Chooses mates for a system of shares, so that every pair of rows is orthogonal. This is a
// covering problem: making two blocks mates covers the pairs between them.
//
// The search takes an uncovered pair, and tries each column that could still cover it. A choice
// that has been tried is barred from the later branches, so every solution is met once.
#pragma once

#include "enumeration/shares/choices.hpp"

namespace canon::shares {

// For a system that lacks its last columns: whether its shares have mates that leave them a chance.
class Lookahead : Choices {
 public:
  Lookahead(const System& system, Watch& watch, Later later)
      : Choices(system, watch, std::move(later)) {}

  bool may_succeed() { return search(start()); }

 private:
  // Many alike columns make this search long. It then gives up, and the system stays.
  static constexpr int kMostSteps = 3000;

  bool search(State state) {
    if (++steps_ > kMostSteps) return true;
    if (!narrow(state, 2)) return false;
    const auto [j, own] = tightest_block(state);
    if (count(own) <= 1) return narrow(state);
    for (Rows left = state.allowed[j][lowest(own)]; left;) {
      const Rows other = block_of_[j][lowest(left)];
      left &= ~other;
      State child = state;
      join(child, j, own, other);
      if (search(child)) return true;
    }
    return false;
  }

  int steps_ = 0;
};

class Mates : Choices {
 public:
  Mates(const System& system, Watch& watch) : Choices(system, watch, {}) {}

  // Adds the UOMs with these shares: each class at least once.
  void find_all(PackedSet& found) {
    found_ = &found;
    if (State state = start(); narrow(state)) by_blocks(state, true);
  }

 private:
  // Mates a block at a time, the shares first. A state's solutions depend on its mates alone, so
  // one state of each class is enough.
  void by_blocks(State state, bool is_symmetric) {
    if (is_symmetric) {
      const Labeller labelled(matrix_of(state));
      if (!seen_.insert(labelled.form()).second) return;
      is_symmetric = labelled.group_order() > 1 || has_alike_columns(state);
    }
    if (!narrow(state)) return;
    const auto [j, own] = tightest_block(state);
    if (!own || (count(own) == 1 && !is_symmetric)) return cover(state);
    for (Rows left = state.allowed[j][lowest(own)]; left;) {
      const Rows other = block_of_[j][lowest(left)];
      left &= ~other;
      State child = state;
      join(child, j, own, other);
      if (is_roomy(child)) by_blocks(child, is_symmetric);
    }
  }

  bool has_alike_columns(const State& state) const {
    for (int j = 0; j < width_; j++)
      for (int k = 0; k < j; k++)
        if (state.free[j] && are_alike(state, j, k)) return true;
    return false;
  }

  void cover(State state) {
    const auto [a, b] = scarcest_pair(state);
    if (a < 0) {
      found_->insert(Labeller::quick_form(matrix_of(state, false)));
      return;
    }
    for (int j = 0; j < width_; j++) {
      if (!(state.free[j] >> a & 1) || !(state.allowed[j][a] >> b & 1)) continue;
      const Rows first = block_of_[j][a], second = block_of_[j][b];
      if (is_useful(state, first, second)) {
        State child = state;
        join(child, j, first, second);
        if (is_possible(child)) cover(child);
      }
      // A later column that is in the same state would only give the same solutions again.
      for (int k = width_ - 1; k >= j; k--)
        if (k == j || are_alike(state, j, k)) bar(state, k, first, second);
    }
  }

  bool are_alike(const State& state, int j, int k) const {
    return state.free[j] == state.free[k] && state.allowed[j] == state.allowed[k] &&
           system_.columns[j] == system_.columns[k];
  }

  // The uncovered pair that the fewest columns could cover, among those that differ.
  std::pair<int, int> scarcest_pair(const State& state) const {
    std::pair<int, int> scarcest{-1, -1};
    int fewest = kMaxColumns + 1;
    for (int a = 0; a < height_ && fewest > 1; a++) {
      std::array<Rows, 4> more_than{};  // the rows that over 0, 1, 2 and 3 columns could cover
      for (int j = 0; j < width_; j++) {
        if (!(state.free[j] >> a & 1)) continue;
        for (int k = 3; k > 0; k--) more_than[k] |= more_than[k - 1] & state.allowed[j][a];
        more_than[0] |= state.allowed[j][a];
      }
      for (int k = 0; k <= 4 && k < fewest; k++)
        if (const Rows rows = state.uncovered[a] & ~(k < 4 ? more_than[k] : 0))
          scarcest = {a, lowest(rows)}, fewest = k;
    }
    return scarcest;
  }

  // With an extra row this encodes any state, in the way of `encoded`. Without, it is a solution.
  SmallMatrix matrix_of(const State& state, bool extra_row = true) const {
    SmallMatrix matrix({}, height_ + extra_row, 0);
    for (int j = 0; j < width_; j++) {
      SmallColumn column;
      if (extra_row) column.put(height_, 1);
      int symbol = 2 * extra_row;
      for (Rows left = system_.all_rows(); left;) {
        const Rows own = block_of_[j][lowest(left)];
        const Rows other = own & state.free[j] ? 0 : state.allowed[j][lowest(left)];
        const bool is_plain = !other && count(own) == 1;
        for (int i : Members(own)) column.put(i, is_plain ? 0 : symbol);
        for (int i : Members(other)) column.put(i, symbol + 1);
        symbol += is_plain ? 0 : 2;
        left &= ~(own | other);
      }
      matrix.columns[matrix.width++] = column;
    }
    return matrix;
  }

  PackedSet seen_;
  PackedSet* found_ = nullptr;
};

}  // namespace canon::shares
