// A *prefix* is the first columns of a matrix, with what the pruning rules need to know of them.
//
// Two rows are *unmet* while no column makes them orthogonal. A pair of rows is *private* to a
// column if that column alone makes it orthogonal. Columns are ordered backwards: the last column
// of a prefix is always one with the fewest private pairs.
#pragma once

#include "enumeration/covers.hpp"
#include "enumeration/goal.hpp"

namespace canon {

// So many columns at the end are added in every possible way: see finisher.hpp.
constexpr int kFinishingColumns = 2;

struct Prefix {
  SmallMatrix matrix{{}, 0, 0};
  std::array<Rows, kMaxRows> unmet{};  // by row, the rows that are not yet orthogonal to it
  std::array<Rows, kMaxRows> once{};   // by row, the rows orthogonal to it in just one column
  Covers covers;

  static Prefix of(const SmallMatrix& whole) {
    Prefix prefix;
    prefix.matrix.height = whole.height;
    for (int i = 0; i < whole.height; i++) prefix.unmet[i] = whole.all_rows() & ~bit(i);
    prefix.covers.reset(whole.height);
    for (int j = 0; j < whole.width; j++) {
      const Prefix parent = prefix;
      prefix.become_child_of(parent);
      prefix.set_last_column(parent, whole.columns[j]);
      prefix.covers.assign_with_column(parent.covers, whole.columns[j]);
    }
    return prefix;
  }

  // Copies the parent's columns, once for all its children. `admit` then fills in the last one.
  void become_child_of(const Prefix& parent) {
    matrix.height = parent.matrix.height;
    matrix.width = parent.matrix.width + 1;
    std::copy_n(parent.matrix.columns.begin(), parent.matrix.width, matrix.columns.begin());
  }

  // Makes `column` the last one. Returns the set of columns with as good a claim to be last, or
  // the empty set if this child is of no use.
  uint32_t admit(const Prefix& parent, const SmallColumn& column, const Goal& goal) {
    set_last_column(parent, column);
    const uint32_t tied = claims_to_be_last(matrix.width <= goal.width - kFinishingColumns);
    if (!tied) return 0;
    covers.assign_with_column(parent.covers, column);
    return goal.rules.use(kRowStaysUncovered) && covers_a_row_with_all_it_met() ? 0 : tied;
  }

  int private_pairs(const SmallColumn& column) const {
    int ends = 0;
    for (int i = 0; i < matrix.height; i++) ends += count(once[i] & column.partners(i));
    return ends / 2;
  }

 private:
  // A score packs three numbers, the most telling first. With at most 13 rows, the ends of the
  // private pairs and of all a column's pairs number at most 2 * 6 * 7 = 84 each, which fits 12
  // bits. The hash adds up 13 terms below 2^32, which fits the 40 bits beneath them.
  static constexpr int kPrivateShift = 52, kWeightShift = 40;

  void set_last_column(const Prefix& parent, const SmallColumn& column) {
    matrix.columns[matrix.width - 1] = column;
    for (int i = 0; i < matrix.height; i++) {
      const Rows partners = column.partners(i);
      once[i] = (parent.once[i] & ~partners) | (parent.unmet[i] & partners);
      unmet[i] = parent.unmet[i] & ~partners;
    }
  }

  // Rule 3: later columns cover a row's unmet rows, so these must not cover all the others.
  bool covers_a_row_with_all_it_met() const {
    for (int i = 0; i < matrix.height; i++)
      if (covers.has(matrix.all_rows() & ~unmet[i])) return true;
    return false;
  }

  uint32_t claims_to_be_last(bool break_ties) const {
    const int last = matrix.width - 1;
    const uint64_t own = score(matrix.columns[last], break_ties);
    uint32_t tied = 1 << last;
    for (int j = 0; j < last; j++) {
      const uint64_t other = score(matrix.columns[j], break_ties);
      if (other < own) return 0;
      if (other == own) tied |= 1 << j;
    }
    return tied;
  }

  // Private pairs first, then any cheap invariant that breaks most ties. In the finishing columns
  // ties stay, so that a class is reached from several prefixes and the tally shows if one is lost.
  uint64_t score(const SmallColumn& column, bool break_ties) const {
    uint64_t ends = 0, weight = 0, hash = 0;
    for (int i = 0; i < matrix.height; i++) {
      const Rows partners = column.partners(i);
      const int own = count(once[i] & partners);
      ends += own;
      weight += count(partners);
      hash += mix(own << 16 | count(partners) << 8 | count(unmet[i]));
    }
    return break_ties ? ends << kPrivateShift | weight << kWeightShift | hash : ends;
  }
};

}  // namespace canon
