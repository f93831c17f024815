// Enumeration of complete bases, from those on one qubit fewer.
//
// Take a column with the fewest bases, and identify them all. The 2^n rows stay orthogonal, and
// either symbol of that column now heads a complete basis on the other columns: a *half*. So every
// complete basis is reached in three steps. Pair two halves, choose which of their bases coincide,
// and split the joining column again.
#pragma once

#include "labelling/labeller.hpp"

namespace canon {

class ByHalves {
 public:
  ByHalves(int width, Watch& watch) : width_(width), height_(1 << width), watch_(watch) {}

  // Every two halves in every order of columns, with no basis in common. Column 0 joins them, and
  // the upper half comes first.
  PackedSet pairs() const {
    const std::vector<Packed> halves =
        width_ == 1 ? std::vector<Packed>(1) : ByHalves(width_ - 1, watch_).classes();
    PackedSet found, seen;
    for (size_t a = 0; a < halves.size(); a++) {
      for (size_t b = a; b < halves.size(); b++) {
        Packed lower = halves[b];  // a form's columns are sorted, so this meets every order
        do {
          const SmallMatrix pair = stacked(halves[a], lower);
          if (seen.insert(Labeller(pair).form()).second) found.insert(packed(pair));
        } while (std::next_permutation(lower.begin(), lower.begin() + width_ - 1));
      }
    }
    return found;
  }

  // Every way to let bases of the lower half coincide with bases of the upper half.
  void join(const Packed& pair, PackedSet& found) const {
    std::vector<SmallMatrix> level{SmallMatrix(pair, height_, width_)};
    // The columns with the most choices come first, while few matrices have to try them.
    auto& columns = level[0].columns;
    std::sort(columns.begin() + 1, columns.begin() + width_,
              [](const auto& a, const auto& b) { return a.symbols > b.symbols; });
    for (int j = 1; j + 1 < width_; j++) {
      std::vector<SmallMatrix> next;
      PackedSet seen;
      for (const SmallMatrix& matrix : level) {
        each_matching(matrix, j, [&](const SmallMatrix& child) {
          // The columns keep their places in this key, since some are finished and some are not.
          if (seen.insert(packed(child, Labeller::quick_order(child))).second)
            next.push_back(child);
        });
      }
      level = std::move(next);
    }
    for (const SmallMatrix& matrix : level)
      each_matching(matrix, width_ - 1,
                    [&](const SmallMatrix& child) { found.insert(Labeller::quick_form(child)); });
  }

  // The matrix, and every split of its joining column that leaves that one with the fewest bases.
  void split(const Packed& joined, PackedSet& found) const {
    found.insert(joined);
    SmallMatrix matrix(joined, height_, width_);
    auto& columns = matrix.columns;
    std::sort(columns.begin(), columns.begin() + width_,
              [](const auto& a, const auto& b) { return a.symbols < b.symbols; });
    if (width_ > 1) share_out(matrix, components(matrix), 0, 0, found);
  }

 private:
  std::vector<Packed> classes() const {
    PackedSet joined, all, forms;
    for (const Packed& pair : pairs()) join(pair, joined);
    for (const Packed& matrix : joined) split(matrix, all);
    for (const Packed& matrix : all)
      forms.insert(Labeller(SmallMatrix(matrix, height_, width_)).form());
    std::vector<Packed> sorted(forms.begin(), forms.end());
    std::sort(sorted.begin(), sorted.end());
    return sorted;
  }

  SmallMatrix stacked(const Packed& upper, const Packed& lower) const {
    const int half = height_ / 2;
    const SmallMatrix top(upper, half, width_ - 1), bottom(lower, half, width_ - 1);
    SmallMatrix pair(Packed{}, 0, width_);
    pair.height = height_;
    for (int i = 0; i < half; i++) {
      pair.columns[0].put(i, 0);
      pair.columns[0].put(half + i, 1);
      for (int j = 1; j < width_; j++) {
        const SmallColumn &above = top.columns[j - 1], &below = bottom.columns[j - 1];
        pair.columns[j].put(i, above.symbol[i]);
        pair.columns[j].put(half + i, above.symbols + below.symbol[i]);
      }
    }
    return pair;
  }

  Packed packed(const SmallMatrix& matrix, const RowMap& order = kRowsInOrder) const {
    Packed words{};
    for (int j = 0; j < width_; j++) words[j] = matrix.columns[j].pack(order, height_);
    return words;
  }

  // In column j, each basis of the lower half stays its own or becomes one of the upper half.
  template <class Visit>
  void each_matching(SmallMatrix matrix, int j, Visit visit) const {
    const SmallColumn old = matrix.columns[j];
    const int half = height_ / 2, upper_symbols = old.symbol[half];
    RowMap name = kRowsInOrder;
    const auto choose = [&](auto& again, int s, Rows taken, int unused) -> void {
      if (s >= old.symbols) {
        watch_.tick(300);
        matrix.columns[j] = SmallColumn();
        for (int i = 0; i < height_; i++) matrix.columns[j].put(i, name[old.symbol[i]]);
        return visit(matrix);
      }
      for (int to : Members(first_bits(upper_symbols) & ~taken)) {
        name[s] = to, name[s + 1] = to ^ 1;
        again(again, s + 2, taken | bit(to) | bit(to ^ 1), unused);
      }
      name[s] = unused, name[s + 1] = unused + 1;
      again(again, s + 2, taken, unused + 2);
    };
    choose(choose, j ? upper_symbols : old.symbols, 0, upper_symbols);
  }

  // Rows that only column 0 makes orthogonal must keep one basis there. That ties them into these.
  std::vector<Rows> components(const SmallMatrix& matrix) const {
    std::vector<Rows> parts;
    for (Rows left = matrix.all_rows(); left; left &= ~parts.back()) {
      Rows part = bit(lowest(left));
      for (Rows done = 0; done != part;) {
        const int i = lowest(part & ~done);
        Rows tied = matrix.all_rows();
        for (int j = 1; j < width_; j++) tied &= ~matrix.columns[j].partners(i);
        part |= tied, done |= bit(i);
      }
      parts.push_back(part);
    }
    return parts;
  }

  // Gives each part from the k-th on a basis in column 0. Either way round is the same as starting
  // from other halves, so a row keeps its side.
  void share_out(SmallMatrix& matrix, const std::vector<Rows>& parts, size_t k, int symbols,
                 PackedSet& found) const {
    SmallColumn& column = matrix.columns[0];
    if (k == parts.size()) {
      watch_.tick(300);
      const RowMap chosen = column.symbol;
      column = SmallColumn();
      for (int i = 0; i < height_; i++) column.put(i, chosen[i]);
      if (symbols > 2) found.insert(Labeller::quick_form(matrix));
      return;
    }
    for (int s = 0; s <= symbols && s < matrix.columns[1].symbols; s += 2) {
      for (int i : Members(parts[k])) column.symbol[i] = s | (column.symbol[i] & 1);
      share_out(matrix, parts, k + 1, std::max(symbols, s + 2), found);
    }
  }

  static constexpr RowMap kRowsInOrder{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

  const int width_, height_;
  Watch& watch_;
};

}  // namespace canon
