// A random walk among unextendible matrices with a given symmetry, towards an orthogonal one.
//
// An orbit of pairs of rows that no column makes orthogonal is *unmet*. It costs a weight that
// grows while it stays so, which lifts the walk out of the places where annealing freezes.
// The constants were tuned on 11x8, 13x9, 14x9, 15x9 and 15x10.
#pragma once

#include <cmath>
#include <numeric>

#include "core/excess.hpp"
#include "existence/symmetry.hpp"

namespace canon {

class Random {  // SplitMix64, so that a seed means the same with every standard library
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  int below(size_t bound) {
    uint64_t z = state_ += 0x9e3779b97f4a7c15u;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
    z = (z ^ z >> 27) * 0x94d049bb133111ebu;
    return (z >> 32) * bound >> 32;
  }

  int member(uint64_t set) {
    for (int skip = below(count(set)); skip; skip--) set &= set - 1;
    return lowest(set);
  }

 private:
  uint64_t state_;
};

class Walk {
 public:
  // The symmetry is given by the lengths of its cycles on rows and on columns.
  Walk(const std::vector<int>& row_cycles, const std::vector<int>& column_cycles, uint64_t seed)
      : symmetry_(row_cycles),
        height_(symmetry_.height()),
        random_(seed),
        orbits_(symmetry_.orbits().size()),
        unmet_(orbits_.size()) {
    for (int length : column_cycles) add_cycle(length);
    if (width_ < 1 || width_ >= height_) throw std::invalid_argument("bad size");
    excess_ = Excess(height_, width_);
    for (size_t k = 0; k < tolerance_.size(); k++)
      tolerance_[k] = -kTemperature * std::log((k + 0.5) / tolerance_.size());
  }

  // Goes on, and returns the fewest unmet orbits on the way. At zero it stops, on a UOM.
  int run(int64_t moves, Watch& watch) {
    int fewest = unmet_;
    for (int64_t step = 1; step <= moves && unmet_; step++) {
      if (step % kMovesPerReweighing == 0) reweigh();
      watch.tick(5);
      if (move(watch)) fewest = std::min(fewest, unmet_);
    }
    return fewest;
  }

  std::vector<std::vector<int>> rows() const {
    std::vector<std::vector<int>> rows(height_, std::vector<int>(width_));
    for (const Cycle& cycle : cycles_)
      for (int i = 0; i < height_; i++)
        for (int t = 0, row = i; t < cycle.length; t++, row = symmetry_.turn(row))
          rows[row][cycle.first_column + t] = cycle.cell[i] + 1;
    return rows;
  }

 private:
  static constexpr int kUnit = 4096;  // the least weight
  static constexpr int kTemperature = kUnit / 9;
  static constexpr int kBonus = kUnit / 8;  // for every reason of orthogonality, needed or not
  static constexpr int kGrowth = kUnit / 5, kDecay = 28, kMovesPerReweighing = 900;
  static constexpr int kAimedPercent = 60, kSymbolSwapPercent = 27, kEntrySwapPercent = 31;

  struct Orbit {
    int reasons = 0, weight = kUnit;
  };
  struct Entry {
    int row, symbol;
  };
  struct Move {  // the rows `go` change from `from` to `to`, and the rows `come` the other way
    uint64_t go, come;
    int from, to;
    bool keeps_shares;
  };

  // At first no symbol occurs twice, so the matrix is unextendible.
  void add_cycle(int length) {
    if (length < 1 || length > height_) throw std::invalid_argument("bad cycles");
    Cycle& cycle = cycles_.emplace_back(symmetry_, length, width_);
    cycle_of_.insert(cycle_of_.end(), length, cycles_.size() - 1);
    width_ += length;
    for (int i = 0; i < height_; i++)
      while (cycle.cell[i] < 0) {
        int s = random_.below(cycle.symbols.size());
        if (cycle.symbols[s].rows || cycle.symbols[s].period != cycle.period[i]) continue;
        for (int row = i; cycle.cell[row] < 0; row = cycle.next[row], s = cycle.symbols[s].next)
          enter(cycle, row, s);
      }
  }

  bool move(Watch& watch) {
    Cycle& cycle = cycles_[cycle_of_[random_.below(width_)]];
    const Move move = propose(cycle);
    if (move.from == move.to) return false;
    const int tolerance = tolerance_[random_.below(tolerance_.size())];
    if (cycle.untied && forecast(cycle, move) > tolerance) return false;
    cost_ = 0;
    overwritten_.clear();
    assign(cycle, move.go, move.to);
    assign(cycle, move.come, move.from);
    if (cost_ > tolerance || (!move.keeps_shares && opens_extension(cycle, move, watch))) {
      undo(cycle);
      return false;
    }
    unmet_list_.clear();
    return true;
  }

  // One of three moves in a column: swap two symbols, swap two entries, or set an entry.
  Move propose(const Cycle& cycle) {
    const auto [row, to] = random_.below(100) < kAimedPercent ? aim(cycle) : stray(cycle);
    const int from = cycle.cell[row], kind = random_.below(100);
    const uint64_t sharers = cycle.symbols[from].rows, holders = cycle.symbols[to].rows;
    if (kind < kSymbolSwapPercent) return {sharers, holders, from, to, cycle.untied};
    const bool swap = holders && kind < kSymbolSwapPercent + kEntrySwapPercent;
    const uint64_t come = swap ? bit(random_.member(holders)) : 0;
    return {bit(row), come, from, to, cycle.untied && sharers == bit(row) && holders == come};
  }

  Entry stray(const Cycle& cycle) {
    return {random_.below(height_), random_.below(cycle.symbols.size())};
  }

  // An entry that would make an unmet pair orthogonal.
  Entry aim(const Cycle& cycle) {
    if (unmet_list_.empty())
      for (size_t k = 0; k < orbits_.size(); k++)
        if (!orbits_[k].reasons) unmet_list_.push_back(k);
    const Symmetry::Pairs& pairs = symmetry_.orbits()[unmet_list_[random_.below(unmet_)]];
    const auto [row, other] = pairs[random_.below(pairs.size())];
    return {row, cycle.cell[other] ^ 1};
  }

  // The cost of a move without making it: exact unless it touches an orbit twice.
  int forecast(const Cycle& cycle, const Move& move) const {
    if ((move.from ^ 1) == move.to) return 0;
    const uint64_t before = cycle.symbols[move.from ^ 1].rows;
    const uint64_t after = cycle.symbols[move.to ^ 1].rows;
    return price(move.go, before, after) + price(move.come, after, before);
  }

  int price(uint64_t rows, uint64_t lost, uint64_t gained) const {
    const auto worth = [this](int i, int k, int reasons) {
      const Orbit& orbit = orbits_[symmetry_.orbit_of(i, k)];
      return kBonus + (orbit.reasons == reasons) * orbit.weight;
    };
    int cost = 0;
    for (int i : Members(rows)) {
      for (int k : Members(lost)) cost += worth(i, k, 1);
      for (int k : Members(gained)) cost -= worth(i, k, 0);
    }
    return cost;
  }

  void enter(Cycle& cycle, int row, int symbol) {
    cycle.cell[row] = symbol;
    cycle.symbols[symbol].rows |= bit(row);
    for (int other : Members(cycle.symbols[symbol ^ 1].rows)) {
      Orbit& orbit = orbits_[symmetry_.orbit_of(row, other)];
      const int first = orbit.reasons++ == 0;
      unmet_ -= first;
      cost_ -= first * orbit.weight + kBonus;
    }
  }

  void leave(Cycle& cycle, int row) {
    const int symbol = cycle.cell[row];
    cycle.symbols[symbol].rows &= ~bit(row);
    for (int other : Members(cycle.symbols[symbol ^ 1].rows)) {
      Orbit& orbit = orbits_[symmetry_.orbit_of(row, other)];
      const int last = --orbit.reasons == 0;
      unmet_ += last;
      cost_ += last * orbit.weight + kBonus;
    }
  }

  // Sets the entries of `rows`, and those that the symmetry ties to them.
  void assign(Cycle& cycle, uint64_t rows, int symbol) {
    for (int i : Members(rows)) {
      if (!cycle.untied && cycle.period[i] % cycle.symbols[symbol].period) continue;
      for (int t = 0, row = i, s = symbol; t < cycle.period[i]; t++) {
        overwritten_.push_back({row, cycle.cell[row]});
        leave(cycle, row);
        enter(cycle, row, s);
        row = cycle.next[row], s = cycle.symbols[s].next;
      }
    }
  }

  void undo(Cycle& cycle) {
    for (; !overwritten_.empty(); overwritten_.pop_back()) {
      leave(cycle, overwritten_.back().row);
      enter(cycle, overwritten_.back().row, overwritten_.back().symbol);
    }
  }

  // Only a symbol that gained a row can be part of a new extension. By symmetry it is enough to
  // look at the two that were assigned, in the first column of their cycle.
  bool opens_extension(const Cycle& cycle, const Move& move, Watch& watch) {
    list_shares(cycle);
    for (int symbol : {move.to, move.from}) {
      const Share share{cycle.symbols[symbol].rows, cycle.first_column};
      const auto contains = [&](const Share& old) {
        return old.column == share.column && !(share.rows & ~old.rows);
      };
      if (count(share.rows) < 2 || std::any_of(shares_.begin(), shares_.end(), contains)) continue;
      if (excess_.reaches(new_shares_, share, height_ - width_, watch)) return true;
    }
    shares_.swap(new_shares_);
    return false;
  }

  void list_shares(const Cycle& changed) {
    const int first = changed.first_column, end = first + changed.length;
    new_shares_.clear();
    for (const Share& share : shares_)
      if (share.column < first || share.column >= end) new_shares_.push_back(share);
    size_t k = new_shares_.size();
    for (const Cycle::Symbol& symbol : changed.symbols)
      if (count(symbol.rows) > 1) new_shares_.push_back({symbol.rows, first});
    for (; k < new_shares_.size() && new_shares_[k].column + 1 < end; k++)
      new_shares_.push_back({symmetry_.turn_set(new_shares_[k].rows), new_shares_[k].column + 1});
  }

  void reweigh() {
    for (Orbit& orbit : orbits_)
      orbit.weight += (orbit.reasons ? 0 : kGrowth) - (orbit.weight - kUnit) / kDecay;
  }

  const Symmetry symmetry_;
  const int height_;
  int width_ = 0;
  Random random_;
  Excess excess_;
  std::vector<Cycle> cycles_;
  std::vector<int> cycle_of_;  // by column
  std::vector<Orbit> orbits_;
  int unmet_, cost_ = 0;
  std::vector<int> unmet_list_;  // empty while it is out of date
  std::vector<Share> shares_, new_shares_;
  std::vector<Entry> overwritten_;
  std::array<int, 4096> tolerance_;  // quantiles of the cost that a move may have
};

}  // namespace canon
