// A canonical form for the enumerators' small matrices, by individualisation and refinement
// (B. D. McKay, "Practical graph isomorphism", 1981), on the rows alone: once they are ordered,
// naming by first appearance and sorting the columns settle the rest.
//
// It only tells classes apart inside a run. Published certificates come from nauty.
#pragma once

#include "labelling/small_matrix.hpp"

namespace canon {

class Labeller {
 public:
  explicit Labeller(const SmallMatrix& matrix) : Labeller(matrix, kNoSearch) { visit(RowMap{}, 0); }

  // The first leaf alone. It is equivalent to the matrix and nearly always canonical, so it
  // removes most repeats at a fraction of the cost, and never merges two classes.
  static Packed quick_form(const SmallMatrix& matrix) { return first_leaf(matrix).form; }
  static RowMap quick_order(const SmallMatrix& matrix) { return first_leaf(matrix).order; }

  // Equal for two matrices of one size exactly when they are equivalent.
  const Packed& form() const { return best_.form; }
  // The order of rows that gives the form.
  const RowMap& order() const { return best_.order; }
  // The number of row orders that map the matrix to itself, and generators of their group.
  uint64_t group_order() const { return group_order_; }
  const std::vector<RowMap>& generators() const { return generators_; }

 private:
  struct Leaf {
    Packed form{};
    RowMap order{}, path{};
  };
  using Hashes = std::array<uint32_t, kMaxRows>;
  enum NoSearch { kNoSearch };

  Labeller(const SmallMatrix& matrix, NoSearch) : matrix_(matrix), height_(matrix.height) {}

  static Leaf first_leaf(const SmallMatrix& matrix) {
    const Labeller labeller(matrix, kNoSearch);
    RowMap rank{};
    while (!labeller.refine(rank)) {
      const Rows cell = labeller.target_cell(rank);
      for (int other : Members(cell & (cell - 1))) rank[other]++;
    }
    return labeller.leaf_at(rank);
  }

  // A row's rank is the number of rows in earlier cells. Returns the depth at which to go on.
  int visit(RowMap rank, int depth) {
    if (refine(rank)) return reach_leaf(rank, depth);
    const Rows cell = target_cell(rank);
    const bool on_first_path = !seen_leaf_;
    Rows done = 0;
    for (int row : Members(cell)) {
      if (done && orbit(done, depth) >> row & 1) continue;
      RowMap child = rank;
      for (int other : Members(cell & ~bit(row))) child[other]++;
      path_[depth] = row;
      const int resume = visit(child, depth + 1);
      if (resume < depth) return resume;
      done |= 1 << row;
    }
    if (on_first_path) group_order_ *= count(orbit(bit(lowest(cell)), depth));
    return depth;
  }

  // Splits cells until nothing changes, and says whether every row stands alone.
  // A collision of hashes leaves a cell unsplit, which costs time but never correctness.
  bool refine(RowMap& rank) const {
    Rows cells = 0;
    for (int i = 0; i < height_; i++) cells |= 1 << rank[i];
    while (cells != matrix_.all_rows()) {
      const Hashes hash = surroundings(rank);
      std::array<int32_t, kMaxRows> key;
      key.fill(INT32_MAX);
      for (int i = 0; i < height_; i++) key[i] = rank[i] << 26 | hash[i] >> 6;
      const Rows before = std::exchange(cells, 0);
      for (int i = 0; i < height_; i++) {
        int smaller = 0;
        for (int32_t other : key) smaller += other < key[i];
        rank[i] = smaller;
        cells |= 1 << smaller;
      }
      if (cells == before) return false;
    }
    return true;
  }

  // For each row, a hash of the ranks that share its symbols, their mates and their columns.
  Hashes surroundings(const RowMap& rank) const {
    Hashes own, hash{};
    for (int i = 0; i < kMaxRows; i++) own[i] = mix(rank[i]);
    for (int j = 0; j < matrix_.width; j++) {
      const SmallColumn& column = matrix_.columns[j];
      Hashes sum{}, symbol;
      for (int i = 0; i < height_; i++) sum[column.symbol[i]] += own[i];
      uint32_t whole = 1;
      for (int s = 0; s < column.symbols; s++) {
        symbol[s] = mix(sum[s] + 0x632be5abu * sum[s ^ 1]);
        whole += symbol[s] & ~1u;
      }
      for (int i = 0; i < height_; i++) hash[i] += symbol[column.symbol[i]] * whole;
    }
    return hash;
  }

  // The first of the largest cells: fixing a row in it tends to split the most.
  Rows target_cell(const RowMap& rank) const {
    std::array<Rows, kMaxRows> cells{};
    for (int i = 0; i < height_; i++) cells[rank[i]] |= 1 << i;
    return *std::max_element(cells.begin(), cells.end(),
                             [](Rows a, Rows b) { return count(a) < count(b); });
  }

  Leaf leaf_at(const RowMap& rank) const {
    Leaf leaf;
    leaf.path = path_;
    for (int i = 0; i < height_; i++) leaf.order[rank[i]] = i;
    for (int j = 0; j < matrix_.width; j++)
      leaf.form[j] = matrix_.columns[j].pack(leaf.order, height_);
    std::sort(leaf.form.begin(), leaf.form.begin() + matrix_.width);
    return leaf;
  }

  int reach_leaf(const RowMap& rank, int depth) {
    const Leaf leaf = leaf_at(rank);
    if (!std::exchange(seen_leaf_, true)) {
      first_ = best_ = leaf;
    } else if (leaf.form == first_.form) {
      return note_automorphism(first_, leaf);
    } else if (leaf.form == best_.form) {
      return note_automorphism(best_, leaf);
    } else if (leaf.form < best_.form) {
      best_ = leaf;
    }
    return depth;
  }

  // The branch being searched mirrors a finished one, so go back to where the two part.
  int note_automorphism(const Leaf& earlier, const Leaf& leaf) {
    RowMap& image = generators_.emplace_back();
    for (int i = 0; i < height_; i++) image[earlier.order[i]] = leaf.order[i];
    int shared = 0;
    while (earlier.path[shared] == leaf.path[shared]) shared++;
    return shared;
  }

  // Where `rows` can go under the known automorphisms that fix the path up to `depth`.
  Rows orbit(Rows rows, int depth) const {
    for (Rows before = 0; before != rows;) {
      before = rows;
      for (const RowMap& image : generators_)
        if (std::all_of(path_.begin(), path_.begin() + depth, [&](int i) { return image[i] == i; }))
          for (int i : Members(rows)) rows |= 1 << image[i];
    }
    return rows;
  }

  const SmallMatrix& matrix_;
  const int height_;
  RowMap path_{};
  Leaf first_, best_;
  bool seen_leaf_ = false;
  uint64_t group_order_ = 1;
  std::vector<RowMap> generators_;
};

}  // namespace canon
