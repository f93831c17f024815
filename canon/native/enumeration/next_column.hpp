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
    find_twins();
    if (!find_bases()) return false;
    most_gain_.assign(all_ + 1, kUnknown);
    most_gain_[0] = 0;
    return most_gain(all_) >= least_gain_;
  }

  // Leaves `each` no column but this one, and that only if it would have offered it.
  void keep_only(const SmallColumn& column) {
    for (Bases& own : bases_) {
      const Bases offered = std::exchange(own, {});
      for (const Basis& basis : offered.list) {
        const int symbol = column.symbol[lowest(basis.first)];
        if (basis.first == column.rows[symbol] && basis.second == column.rows[symbol ^ 1])
          own.add(basis);
      }
    }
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
    Rows earlier;  // the rows that must have their symbols before it is chosen
    int gain;      // the pairs that it is the first to make orthogonal
    Budget cost;   // its gain, plus the private pairs that it takes from each earlier column
  };

  // The bases with one lowest row. Most do not fit the rows that are left, so they are sifted 64 at
  // a time, and not by a branch for each.
  struct Bases {
    std::vector<Basis> list;
    std::vector<std::array<uint64_t, Covers::kMaxHeight>> holding;  // by block and row

    void clear() { list.clear(), holding.clear(); }

    void add(const Basis& basis) {
      if (list.size() % 64 == 0) holding.emplace_back();
      for (int i : Members(basis.first | basis.second)) holding.back()[i] |= bit(list.size() % 64);
      list.push_back(basis);
    }

    template <class Visit>
    void each_within(Rows rows, Visit visit) const {
      for (size_t block = 0; block < holding.size(); block++) {
        uint64_t fitting = holding[block][lowest(rows)];
        for (int i = 0; i < Covers::kMaxHeight; i++)
          fitting &= ~holding[block][i] | -uint64_t(rows >> i & 1);
        for (int k : Members(fitting)) visit(list[64 * block + k]);
      }
    }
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
    for (int i = 0; i < matrix_->height; i++) {
      const size_t known = usable_.size();
      size_t size = known;
      usable_.resize(2 * known);
      for (size_t k = 0; k < known; k++) size += usable(usable_[size] = usable_[k] | 1 << i);
      usable_.resize(size);
    }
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
      for (Rows rows : usable_) {
        const int size = count(rows & unmet);
        shared |= rows & unmet & -Rows(size > 1);
        largest = std::max(largest, size);
      }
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
    const bool is_within_reach = later_ == 1 ? usable(rows) : finishable_.has(rows);
    return (count(rows) >= later_) & is_within_reach;
  }

  // Whether a row with these unmet rows may have exactly these partners in the new column. No
  // processor can guess that, so all is worked out and nothing branches on it.
  bool may_partner(Rows unmet, Rows partners) const {
    const bool gains = bool(partners & unmet) | !rules_.use(kUnmetRowsWithinReach);
    // Rule 3, where the new column covers the partners.
    const bool is_covered = prefix_->covers.has(all_ & ~unmet & ~partners);
    const bool can_end = finishable(unmet & ~partners);
    return gains & can_end & !(is_covered & rules_.use(kRowStaysUncovered));
  }

  // hosts_[B]: the rows whose partners in the new column may be exactly B.
  bool find_hosts() {
    hosts_.assign(all_ + 1, 0);
    for (int i = 0; i < matrix_->height; i++) {
      const Rows unmet = prefix_->unmet[i];
      Rows placed = 0;
      for (size_t k = 1; k < usable_.size(); k++) {
        const Rows host = (Rows(may_partner(unmet, usable_[k])) << i) & ~usable_[k];
        hosts_[usable_[k]] |= host;
        placed |= host;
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
        if (first & ~hosts_[second] || spoils(first, second) || spoils(second, first)) continue;
        if (twins_before(first) & second) continue;
        const Basis basis = price(first, second);
        if (!(budget_ - basis.cost).is_solvent()) continue;
        bases_[lowest(first)].add(basis);
        placed |= first | second;
      }
    }
    return placed == all_;
  }

  // Rule 6: of rows that are equal so far, an earlier one takes no later symbol. The finishing
  // columns are added in every way.
  void find_twins() {
    const bool applies = later_ >= kFinishingColumns || matrix_->width == 0;
    for (int i = 0; i < matrix_->height; i++) {
      twins_[i] = applies && rules_.use(kLeastOfAnOrbit) ? first_bits(i) : 0;
      for (int j = 0; j < matrix_->width && twins_[i]; j++)
        twins_[i] &= matrix_->columns[j].rows[matrix_->columns[j].symbol[i]];
    }
  }

  Rows twins_before(Rows rows) const {
    Rows found = 0;
    for (int i : Members(rows)) found |= twins_[i];
    return found;
  }

  // Rule 3, where the new column covers a row's own symbol.
  bool spoils(Rows own, Rows partners) const {
    if (!rules_.use(kRowStaysUncovered)) return false;
    for (int i : Members(own))
      if (prefix_->covers.has(((all_ & ~prefix_->unmet[i]) | partners) & ~own)) return true;
    return false;
  }

  Basis price(Rows first, Rows second) const {
    Basis basis{first, second, twins_before(first | second), 0, {}};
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
    int most = kNoTiling;
    bases_[lowest(rows)].each_within(rows, [&](const Basis& basis) {
      const Rows left = rows & ~(basis.first | basis.second);
      if (basis.earlier & left) return;
      most = std::max(
          most, basis.gain + (most_gain_[left] == kUnknown ? most_gain(left) : most_gain_[left]));
    });
    return most_gain_[rows] = most < 0 ? kNoTiling : most;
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
    watch.tick(bases_[lowest(rows)].list.size());
    bases_[lowest(rows)].each_within(rows, [&](const Basis& basis) {
      const Rows left = rows & ~(basis.first | basis.second);
      const bool gains_enough = gain + basis.gain + most_gain_[left] >= least_gain_;
      if (!(gains_enough & !(basis.earlier & left) & (budget - basis.cost).is_solvent())) return;
      if (later_ == 1 && rules_.use(kNoUnmetTriangle) && leaves_triangle(basis, all_ & ~rows))
        return;
      chosen_[depth] = &basis;
      fill(left, gain + basis.gain, budget - basis.cost, depth + 1, watch, visit);
    });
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
  std::vector<int8_t> most_gain_;      // by set of rows
  std::array<Bases, kMaxRows> bases_;  // by lowest row
  std::array<const Basis*, kMaxRows / 2> chosen_{};
  std::array<Rows, kMaxRows> twins_{};  // by row, the equal rows before it
  std::array<Rows, kMaxRows> left_{};   // by placed row, the rows that stay unmet
};

}  // namespace canon
