// A cyclic symmetry of a matrix: one permutation of the rows, the *turn*, that carries each column
// of a cycle of columns to the next. The trivial symmetry has cycles of length one only.
#pragma once

#include <algorithm>
#include <array>
#include <stdexcept>
#include <vector>

#include "core/common.hpp"

namespace canon {

class Symmetry {
 public:
  static constexpr int kMaxHeight = 64;

  explicit Symmetry(const std::vector<int>& row_cycles) {
    for (int length : row_cycles) {
      const int first = turn_.size();
      if (length < 1 || length > kMaxHeight - first) throw std::invalid_argument("bad cycles");
      for (int t = 1; t <= length; t++) turn_.push_back(first + t % length);
    }
    for (auto& row : orbit_of_) row.fill(-1);
    for (int i = 0; i < height(); i++)
      for (int k = 0; k < i; k++)
        if (orbit_of_[i][k] < 0) add_orbit(i, k);
  }

  int height() const { return turn_.size(); }
  int turn(int row) const { return turn_[row]; }

  uint64_t turn_set(uint64_t rows) const {
    uint64_t image = 0;
    for (int i : Members(rows)) image |= bit(turn_[i]);
    return image;
  }

  // The orbits of the turn on pairs of rows. Each lists its pairs both ways round.
  using Pairs = std::vector<std::pair<int, int>>;
  const std::vector<Pairs>& orbits() const { return orbits_; }
  int orbit_of(int i, int k) const { return orbit_of_[i][k]; }

 private:
  void add_orbit(int a, int b) {
    Pairs pairs;
    for (; orbit_of_[a][b] < 0; a = turn_[a], b = turn_[b]) {
      orbit_of_[a][b] = orbit_of_[b][a] = orbits_.size();
      pairs.insert(pairs.end(), {{a, b}, {b, a}});
    }
    orbits_.push_back(std::move(pairs));
  }

  std::vector<int> turn_;
  std::vector<Pairs> orbits_;
  std::array<std::array<int16_t, kMaxHeight>, kMaxHeight> orbit_of_;
};

// A cycle of columns, given by its first. After `length` turns that column is back in its place
// with its rows and symbols permuted, which ties its entries together: `next` and `period`.
struct Cycle {
  struct Symbol {
    uint64_t rows;
    int next, period;
  };

  int length, first_column;
  bool untied = true;
  std::vector<int> cell, next, period;  // by row
  std::vector<Symbol> symbols;

  Cycle(const Symmetry& symmetry, int columns, int first)
      : length(columns), first_column(first), cell(symmetry.height(), -1) {
    for (int i = 0; i < symmetry.height(); i++) {
      next.push_back(i);
      for (int t = 0; t < length; t++) next[i] = symmetry.turn(next[i]);
      untied &= next[i] == i;
    }
    for (int i = 0; i < symmetry.height(); i++) {
      period.push_back(1);
      for (int row = next[i]; row != i; row = next[row]) period[i]++;
    }
    for (int p = 1; p <= symmetry.height(); p++) add_symbols(p);
  }

 private:
  // Enough cycles of p symbols for every cycle of rows that could take one. Such a cycle has its
  // mates either in another cycle, or halfway round itself.
  void add_symbols(int p) {
    int takers = 0;
    uint64_t seen = 0;
    for (size_t i = 0; i < cell.size(); i++) {
      takers += !(seen >> i & 1) && period[i] % p == 0;
      for (int row = i; !(seen >> row & 1); row = next[row]) seen |= bit(row);
    }
    for (int k = 0; k < takers; k += 2)
      for (int s = 0, first = symbols.size(); s < 2 * p; s++)
        symbols.push_back({0, first + (s + 2) % (2 * p), p});
    for (int k = 0; k < takers && p % 2 == 0; k++)
      for (int s = 0, first = symbols.size(); s < p; s++)
        symbols.push_back({0, first + (s + 2 < p ? s + 2 : (s & 1) ^ 1), p});
  }
};

}  // namespace canon
