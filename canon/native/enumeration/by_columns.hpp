// Enumeration a column at a time, by canonical augmentation (B. D. McKay, "Isomorph-free
// exhaustive generation", 1998). A fixed rule says which column of a prefix is its last, so every
// class of prefixes has one parent, and subtrees share nothing.
//
// This class keeps one prefix of each class. It leaves the last columns to the Finisher.
#pragma once

#include "enumeration/finisher.hpp"

namespace canon {

class ByColumns {
 public:
  ByColumns(const Goal& goal, Watch& watch)
      : goal_(goal), watch_(watch), levels_(goal.width + 1), finisher_(goal, found_, watch) {}

  // Collects the descendants of the first `columns` columns of `start`. If `guided`, it follows
  // only the column that `start` has next, which lets a test trace a known UOM through the rules.
  void grow(const Packed& start, int columns, bool guided) {
    Level& level = levels_[columns];
    level.prefix = Prefix::of(SmallMatrix(start, goal_.height, columns));
    if (!prepare(level)) return;
    if (guided)
      level.next.keep_only(SmallMatrix(start, goal_.height, columns + 1).columns[columns]);
    expand(level, Labeller(level.prefix.matrix));
  }

  const PackedSet& found() const { return found_; }
  const Tally& tally() const { return finisher_.tally(); }

 private:
  // A parent with more symmetries than this has mostly repeats for children, and labelling them
  // first pays. Any other has mostly dead ends, which `prepare` finds more cheaply.
  static constexpr uint64_t kManySymmetries = 8;

  // The working space for prefixes with one number of columns.
  struct Level {
    Prefix prefix;
    NextColumn next;
    PackedSet children;  // the forms of those met so far
  };

  bool prepare(Level& level) {
    watch_.tick(kWorkOfAStep);
    return level.next.prepare(level.prefix, goal_);
  }

  void expand(Level& parent, const Labeller& labelled) {
    const int width = parent.prefix.matrix.width;
    if (width >= goal_.width - kFinishingColumns)
      return finisher_.finish(parent.prefix, parent.next, labelled.group_order());
    Level& child = levels_[width + 1];
    child.prefix.become_child_of(parent.prefix);
    parent.children.clear();
    const bool use_symmetry = width > 0 && goal_.rules.use(kLeastOfAnOrbit);
    parent.next.each(watch_, [&](const SmallColumn& column) {
      if (use_symmetry && has_smaller_image(column, labelled.generators())) return;
      if (const uint32_t tied = child.prefix.admit(parent.prefix, column, goal_))
        keep_if_canonical(parent, labelled, child, tied);
    });
  }

  // Rule 6: columns that a symmetry of the parent swaps give one class, and the least of them
  // stays. They are compared from the first row on, with symbols named by their first appearance.
  bool has_smaller_image(const SmallColumn& column, const std::vector<RowMap>& generators) const {
    return std::any_of(generators.begin(), generators.end(), [&](const RowMap& image) {
      const uint64_t other = column.pack(image, goal_.height);
      for (int i = 0; i < goal_.height; i++)
        if (const int symbol = other >> kBitsPerSymbol * i & 15; symbol != column.symbol[i])
          return symbol < column.symbol[i];
      return false;
    });
  }

  void keep_if_canonical(Level& parent, const Labeller& of_parent, Level& child, uint32_t tied) {
    const bool label_first = of_parent.group_order() > kManySymmetries;
    if (!label_first && !prepare(child)) return;
    watch_.tick(kWorkOfAStep);
    const SmallMatrix& matrix = child.prefix.matrix;
    const Labeller labelled(matrix);
    if (!parent.children.insert(labelled.form()).second) return;
    if (label_first && !prepare(child)) return;
    if (!has_parent(matrix, tied, labelled.order(), of_parent.form())) return;
    if (matrix.width == goal_.target)
      found_.insert(labelled.form());
    else
      expand(child, labelled);
  }

  // Of the `tied` columns, the least under the canonical order of rows is the last one. Says
  // whether removing it leaves the class of `parent`.
  static bool has_parent(const SmallMatrix& matrix, uint32_t tied, const RowMap& order,
                         const Packed& parent) {
    if (count(tied) == 1) return true;
    std::pair<uint64_t, int> least{UINT64_MAX, 0};
    for (int j : Members(tied))
      least = std::min(least, {matrix.columns[j].pack(order, matrix.height), j});
    if (least.second == matrix.width - 1) return true;
    SmallMatrix rest = matrix;
    rest.columns[least.second] = rest.columns[--rest.width];
    return Labeller(rest).form() == parent;
  }

  const Goal goal_;
  Watch& watch_;
  std::vector<Level> levels_;  // by number of columns
  PackedSet found_;
  Finisher finisher_;
};

}  // namespace canon
