// Every column that may follow some given columns on the way to a UOM.
//
// A column splits the rows into bases, and a basis is two sets of rows, one for each mate. First
// `prepare` lists the bases that the rules allow, and then `each` tiles the rows with them. A basis
// *gains* the pairs of rows that it is the first to make orthogonal.
//
// The rules are numbered as in docs/enumeration.md, which gives the proofs in full.
#pragma once

#include "enumeration/budget.hpp"
#include "enumeration/prefix.hpp"

namespace canon {

class NextColumn {
 public:
  // Returns false if no column fits. `prefix` must stay as it is until `each` has returned.
  bool prepare(const Prefix& prefix, const Goal& goal) {
    matrix_ = &prefix.matrix;
    prefix_ = &prefix;
    rules_ = goal.rules;
    later_ = goal.width - matrix_->width - 1;
    all_ = matrix_->all_rows();
    find_usable_sets();
    if (rules_.use(kUnmetRowsWithinReach) && !sizes_suffice()) return false;
    if (later_ > 1) find_finishable_sets();
    if (!find_hosts()) return false;
    set_budgets();
    if (!find_bases()) return false;
    most_gain_.assign(all_ + 1, kUnknown);
    most_gain_[0] = 0;
    return most_gain(all_) >= least_gain_;
  }

  // Leaves `each` no column but this one, and that only if it would have offered it.
  void keep_only(const SmallColumn& column) {
    const auto is_foreign = [&](const Basis& basis) {
      const int symbol = column.symbol[lowest(basis.first)];
      return basis.first != column.rows[symbol] || basis.second != column.rows[symbol ^ 1];
    };
    for (auto& list : bases_)
      list.erase(std::remove_if(list.begin(), list.end(), is_foreign), list.end());
  }

  // Calls `visit` with each column. It may not prepare this object again meanwhile.
  template <class Visit>
  void each(Watch& watch, Visit visit) {
    fill(all_, 0, budget_, 0, watch, visit);
  }

 private:
  // Marks in `most_gain_`. A real gain is at most 42, so a sum with kNoTiling stays negative.
  static constexpr int8_t kUnknown = -128, kNoTiling = -127;
  static_assert(kMostPairsOfAColumn + kNoTiling < 0);

  struct Basis {
    Rows first, second;
    int gain;     // the pairs that it is the first to make orthogonal
    Budget cost;  // its gain, plus the private pairs that it takes from each earlier column
  };

  // Rule 2: the rows that share a symbol must leave more than the other columns can cover.
  bool usable(Rows rows) const { return !others_->has(all_ & ~rows); }

  void find_usable_sets() {
    others_ = &prefix_->covers;
    for (int k = 0; k < later_ && rules_.use(kRoomForLaterColumns); k++) {
      scratch_[k % 2].assign_with_unknown_column(*others_);
      others_ = &scratch_[k % 2];
    }
    usable_.assign(1, 0);
    for (int i = 0; i < matrix_->height; i++)
      for (size_t k = 0, known = usable_.size(); k < known; k++)
        if (usable(usable_[k] | 1 << i)) usable_.push_back(usable_[k] | 1 << i);
  }

  // A quick form of rule 4, which ends most prefixes. Each column to come reaches one of a row's
  // unmet rows, and more only by a usable set of several rows.
  bool sizes_suffice() const {
    for (int i = 0; i < matrix_->height; i++) {
      const Rows unmet = prefix_->unmet[i];
      const int beyond_one_each = count(unmet) - (later_ + 1);
      if (beyond_one_each <= 0) continue;
      Rows shared = 0;
      int largest = 1;
      for (Rows rows : usable_)
        if (const int size = count(rows & unmet); size > 1)
          shared |= rows & unmet, largest = std::max(largest, size);
      const int fewest_sets = (count(shared) + largest - 1) / largest;
      if (beyond_one_each > std::min(count(shared) - fewest_sets, (later_ + 1) * (largest - 1)))
        return false;
    }
    return true;
  }

  // What the later columns can reach: the unions of one usable set for each.
  void find_finishable_sets() {
    std::vector<Rows> largest;
    for (Rows rows : usable_) {
      bool grows = false;
      for (int i : Members(all_ & ~rows)) grows |= usable(rows | 1 << i);
      if (!grows) largest.push_back(rows);
    }
    finishable_.reset(matrix_->height);
    for (int k = 0; k < later_; k++) {
      Covers before;
      before.assign(finishable_);
      for (Rows rows : largest) finishable_.include(before, rows);
    }
  }

  // Rule 4: the later columns must reach the rows that stay unmet, with a usable set each.
  bool finishable(Rows rows) const {
    if (later_ == 0) return !rows;
    if (!rules_.use(kUnmetRowsWithinReach)) return true;
    return count(rows) >= later_ && (later_ == 1 ? usable(rows) : finishable_.has(rows));
  }

  // Whether a row with these unmet rows may have exactly these partners in the new column.
  bool may_partner(Rows unmet, Rows partners) const {
    if (!(partners & unmet) && rules_.use(kUnmetRowsWithinReach)) return false;
    if (!finishable(unmet & ~partners)) return false;
    // Rule 3, where the new column covers the partners.
    return !rules_.use(kRowStaysUncovered) || !prefix_->covers.has(all_ & ~unmet & ~partners);
  }

  // hosts_[B]: the rows whose partners in the new column may be exactly B.
  bool find_hosts() {
    hosts_.assign(all_ + 1, 0);
    for (int i = 0; i < matrix_->height; i++) {
      const Rows unmet = prefix_->unmet[i];
      bool placed = false;
      for (Rows rows : usable_) {
        if (!rows || rows >> i & 1 || !may_partner(unmet, rows)) continue;
        hosts_[rows] |= 1 << i;
        placed = true;
      }
      if (!placed) return false;
    }
    return true;
  }

  // Rule 1: the new column gains no more than any earlier one keeps, and no less than a later one.
  void set_budgets() {
    int open = 0;
    for (int i = 0; i < matrix_->height; i++) open += count(prefix_->unmet[i]);
    least_gain_ = (open / 2 + later_) / (later_ + 1);
    if (!rules_.use(kFewestPrivatePairsLast)) least_gain_ = 0;
    budget_ = Budget::zero_balances();
    for (int j = 0; j < matrix_->width; j++)
      budget_.add(j, prefix_->private_pairs(matrix_->columns[j]));
  }

  bool find_bases() {
    for (auto& list : bases_) list.clear();
    Rows placed = 0;
    for (Rows first : usable_) {
      if (!first) continue;
      const Rows room = hosts_[first] & ~first_bits(lowest(first));
      for (Rows second = room; second; second = (second - 1) & room) {
        if (matrix_->width == 0 && rules_.use(kLeastOfAnOrbit) && !in_sequence(first, second))
          continue;
        if (first & ~hosts_[second] || spoils(first, second) || spoils(second, first)) continue;
        const Basis basis = price(first, second);
        if (!(budget_ - basis.cost).is_solvent()) continue;
        bases_[lowest(first)].push_back(basis);
        placed |= first | second;
      }
    }
    return placed == all_;
  }

  // Rule 6: the rows have no order yet, so the first column may as well list its symbols one by
  // one.
  static bool in_sequence(Rows first, Rows second) {
    const auto run = [](int start, Rows rows) { return first_bits(count(rows)) << start; };
    return first == run(lowest(first), first) &&
           second == run(lowest(first) + count(first), second);
  }

  // Rule 3, where the new column covers a row's own symbol.
  bool spoils(Rows own, Rows partners) const {
    if (!rules_.use(kRowStaysUncovered)) return false;
    for (int i : Members(own))
      if (prefix_->covers.has(((all_ & ~prefix_->unmet[i]) | partners) & ~own)) return true;
    return false;
  }

  Basis price(Rows first, Rows second) const {
    Basis basis{first, second, 0, {}};
    for (int i : Members(first)) {
      basis.gain += count(prefix_->unmet[i] & second);
      if (const Rows taken = prefix_->once[i] & second)
        for (int j = 0; j < matrix_->width; j++)
          basis.cost.add(j, count(taken & matrix_->columns[j].partners(i)));
    }
    basis.cost.add_to_first(matrix_->width, basis.gain);
    if (!rules_.use(kFewestPrivatePairsLast)) basis.cost = {};
    return basis;
  }

  // The most that any split of `rows` into bases gains.
  int most_gain(Rows rows) {
    if (most_gain_[rows] != kUnknown) return most_gain_[rows];
    int most = kNoTiling;
    for (const Basis& basis : bases_[lowest(rows)]) {
      const Rows used = basis.first | basis.second;
      if (used & ~rows) continue;
      if (const int rest = most_gain(rows & ~used); rest != kNoTiling)
        most = std::max(most, basis.gain + rest);
    }
    return most_gain_[rows] = most;
  }

  // Rule 5: one column makes no three rows mutually orthogonal, so the last needs no triangle left.
  bool leaves_triangle(const Basis& basis, Rows placed) {
    for (int i : Members(basis.first | basis.second)) {
      left_[i] = prefix_->unmet[i] & ~(basis.first >> i & 1 ? basis.second : basis.first);
      for (int k : Members(left_[i] & placed))
        if (left_[i] & left_[k]) return true;
      placed |= 1 << i;
    }
    return false;
  }

  template <class Visit>
  void fill(Rows rows, int gain, Budget budget, int depth, Watch& watch, Visit& visit) {
    if (!rows) return visit(chosen_column(depth));
    watch.tick(bases_[lowest(rows)].size());
    for (const Basis& basis : bases_[lowest(rows)]) {
      const Rows used = basis.first | basis.second;
      if (used & ~rows || gain + basis.gain + most_gain_[rows & ~used] < least_gain_) continue;
      if (!(budget - basis.cost).is_solvent()) continue;
      if (later_ == 1 && rules_.use(kNoUnmetTriangle) && leaves_triangle(basis, all_ & ~rows))
        continue;
      chosen_[depth] = &basis;
      fill(rows & ~used, gain + basis.gain, budget - basis.cost, depth + 1, watch, visit);
    }
  }

  SmallColumn chosen_column(int bases) const {
    SmallColumn column;
    for (int b = 0; b < bases; b++) {
      for (int i : Members(chosen_[b]->first)) column.put(i, 2 * b);
      for (int i : Members(chosen_[b]->second)) column.put(i, 2 * b + 1);
    }
    return column;
  }

  const SmallMatrix* matrix_ = nullptr;
  const Prefix* prefix_ = nullptr;
  const Covers* others_ = nullptr;  // what all columns but the new one surely cover
  Rules rules_;
  int later_ = 0;  // the columns still to come after the new one
  int least_gain_ = 0;
  Rows all_ = 0;
  Budget budget_;
  Covers scratch_[2], finishable_;
  std::vector<Rows> usable_;
  std::vector<uint16_t> hosts_;
  std::vector<int8_t> most_gain_;                   // by set of rows
  std::array<std::vector<Basis>, kMaxRows> bases_;  // by lowest row
  std::array<const Basis*, kMaxRows / 2> chosen_{};
  std::array<Rows, kMaxRows> left_{};  // by placed row, the rows that stay unmet
};

}  // namespace canon
