// Adds the last columns to a prefix in every possible way, with no regard to symmetry. That counts
// the UOMs on labelled rows as a by-product, which the caller compares with the automorphism
// counts.
#pragma once

#include <map>

#include "enumeration/next_column.hpp"
#include "labelling/labeller.hpp"

namespace canon {

// Maps d to how many matrices were reached that each stand for height! / d labelled UOMs.
using Tally = std::map<uint64_t, uint64_t>;

// Roughly what preparing a column or labelling a matrix costs, in the units of Watch::tick.
constexpr int kWorkOfAStep = 200;

class Finisher {
 public:
  Finisher(const Goal& goal, PackedSet& found, Watch& watch)
      : goal_(goal), found_(found), watch_(watch) {}

  // `next` is prepared for `parent`, which stands for height! / `divisor` labelled prefixes.
  void finish(const Prefix& parent, NextColumn& next, uint64_t divisor) {
    const bool is_last = parent.matrix.width + 1 == goal_.width;
    Prefix& child = is_last ? whole_ : all_but_one_;
    child.become_child_of(parent);
    next.each(watch_, [&](const SmallColumn& column) {
      // The child is reached once for each column that could be its last, so it counts that much
      // less.
      const int routes = count(child.admit(parent, column, goal_));
      if (!routes) return;
      if (is_last) {
        found_.insert(Labeller::quick_form(child.matrix));
        tally_[divisor * routes]++;
        return;
      }
      watch_.tick(kWorkOfAStep);
      if (last_column_.prepare(child, goal_)) finish(child, last_column_, divisor * routes);
    });
  }

  const Tally& tally() const { return tally_; }

 private:
  static_assert(kFinishingColumns == 2, "there is one prefix for each finishing column");

  const Goal goal_;
  PackedSet& found_;
  Watch& watch_;
  Prefix all_but_one_, whole_;
  NextColumn last_column_;
  Tally tally_;
};

}  // namespace canon
