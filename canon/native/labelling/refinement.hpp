// The order that nauty gives the rows and columns of a graph, if refinement alone tells them apart.
//
// nauty first splits the colour classes until the partition is equitable (B. D. McKay, "Practical
// graph isomorphism", 1981). Cells keep their places from then on, so whatever stands alone by then
// has its final place. That is so for most classes, and with bit sets it takes a fraction of the
// time of a call to nauty. The order of the splits decides the places, and so it is part of the
// certificate format. The tests compare the result with nauty's.
#pragma once

#include <array>
#include <optional>

#include "labelling/reduction.hpp"

namespace canon {

__extension__ using WideSet = unsigned __int128;

template <class Set>
class Refinement {
 public:
  static constexpr int kMostVertices = 8 * sizeof(Set);

  // `wanted` is the number of rows and columns, which have the first places.
  explicit Refinement(int wanted) : wanted_(wanted) {}

  explicit Refinement(const Reduction& graph) : wanted_(graph.line_vertices()) {
    const auto& colours = graph.colours();
    for (const auto& [a, b] : graph.edges()) join(a, b);
    std::array<Set, kMostVertices> classes;
    const int count = *std::max_element(colours.begin(), colours.end()) + 1;
    std::fill_n(classes.begin(), count, 0);
    for (size_t v = 0; v < colours.size(); v++) classes[colours[v]] |= one(v);
    for (int c = 0; c < count; c++) add_colour(classes[c]);
  }

  void join(int a, int b) { neighbours_[a] |= one(b), neighbours_[b] |= one(a); }

  void add_colour(Set vertices) {
    if (!vertices) return;
    put(placed_, vertices);
    waiting_ |= one(placed_);
    placed_ += size(vertices);
  }

  // Whether each row and each column comes to stand alone.
  bool refine() {
    while (crowded_ & (one(wanted_) - 1)) {
      if (!waiting_) return false;
      const Set onwards = waiting_ & ~(one(next_) - 1);
      const int place = first(onwards ? onwards : waiting_);
      waiting_ &= ~one(place);
      if (crowded_ & one(place))
        split_by_cell(cells_[place]);
      else
        split_by_vertex(neighbours_[first(cells_[place])]);
    }
    return true;
  }

  int vertex_at(int place) const { return first(cells_[place]); }

  // Goes on as nauty's search does, and calls `visit` at each leaf for as long as it returns true.
  // The canonical order is that of one of the leaves.
  template <class Visit>
  bool all_leaves(Visit& visit) {
    if (refine()) return visit(*this);
    const int place = target_cell();
    for (Set left = cells_[place]; left; left &= left - 1) {
      Refinement child = *this;
      child.put(place, one(first(left)));
      child.put(place + 1, cells_[place] & ~one(first(left)));
      child.waiting_ = one(place), child.next_ = 0;
      if (!child.all_leaves(visit)) return false;
    }
    return true;
  }

  // With `may_guess`, a graph that refinement does not settle gets the order of the first leaf.
  std::optional<std::vector<int>> order(bool may_guess) {
    if (!may_guess && !refine()) return std::nullopt;
    std::vector<int> vertices(wanted_);
    const auto note = [&](const Refinement& leaf) {
      for (int place = 0; place < wanted_; place++) vertices[place] = leaf.vertex_at(place);
      return false;
    };
    all_leaves(note);
    return vertices;
  }

 private:
  static constexpr int kCountBits = 8;

  static Set one(int index) { return Set{1} << index; }
  static int size(uint64_t set) { return count(set); }
  static int size(WideSet set) { return count(set) + count(set >> 64); }
  static int first(uint64_t set) { return lowest(set); }
  static int first(WideSet set) { return uint64_t(set) ? lowest(set) : 64 + lowest(set >> 64); }

  void put(int place, Set cell) {
    cells_[place] = cell;
    crowded_ = cell & (cell - 1) ? crowded_ | one(place) : crowded_ & ~one(place);
  }

  // nauty's choice: the first of the crowded cells that are partly joined to the most others.
  int target_cell() const {
    std::array<int, kMostVertices> joined{};
    for (Set left = crowded_; left; left &= left - 1)
      for (Set later = left & (left - 1); later; later &= later - 1) {
        const Set cell = cells_[first(later)], met = neighbours_[vertex_at(first(left))] & cell;
        if (met && met != cell) joined[first(left)]++, joined[first(later)]++;
      }
    int best = first(crowded_);
    for (Set left = crowded_; left; left &= left - 1)
      if (joined[first(left)] > joined[best]) best = first(left);
    return best;
  }

  // The places of the cells that have two vertices or more, and one of these among them.
  Set touched_by(Set vertices) const {
    Set touched = 0;
    for (Set left = crowded_; left; left &= left - 1)
      touched |= Set((cells_[first(left)] & vertices) != 0) << first(left);
    return touched;
  }

  // Neighbours come first. Of a cell that was not waiting, only the smaller part need wait.
  void split_by_vertex(Set neighbours) {
    for (Set left = touched_by(neighbours); left; left &= left - 1) {
      const int place = first(left);
      const Set front = cells_[place] & neighbours, back = cells_[place] & ~neighbours;
      if (!back) continue;
      const int second = place + size(front);
      put(place, front);
      put(second, back);
      const int added = waiting_ & one(place) || size(front) >= size(back) ? second : place;
      waiting_ |= one(added);
      if (!(crowded_ & one(added))) next_ = added;
    }
  }

  // Parts come by ascending number of neighbours in the cell. A largest one need not wait.
  void split_by_cell(Set splitter) {
    std::array<Set, kCountBits> digits{};  // of each vertex's number of neighbours, in binary
    Set reached = 0;
    int used = 0;
    for (; splitter; splitter &= splitter - 1) {
      Set carry = neighbours_[first(splitter)];
      reached |= carry;
      for (int d = 0; carry; d++) {
        carry &= ~(digits[d] ^= carry);
        used = std::max(used, d + 1);
      }
    }
    for (Set left = touched_by(reached); left; left &= left - 1) split(first(left), digits, used);
  }

  void split(int start, const std::array<Set, kCountBits>& digits, int used) {
    int largest = start, largest_size = 0, place = start;
    for (Set rest = cells_[start]; rest;) {
      Set part = rest;
      for (int d = used - 1; d >= 0; d--) part = part & ~digits[d] ? part & ~digits[d] : part;
      if (place == start && part == rest) return;
      put(place, part);
      if (size(part) > largest_size) largest = place, largest_size = size(part);
      if (place != start) waiting_ |= one(place);
      if (place != start && size(part) == 1) next_ = place;
      place += size(part);
      rest &= ~part;
    }
    if (!(waiting_ & one(start))) waiting_ = (waiting_ | one(start)) & ~one(largest);
  }

  // A cell goes by its place, which is the number of vertices in the cells before it.
  std::array<Set, kMostVertices> neighbours_{}, cells_;
  int placed_ = 0;   // how many vertices have a colour
  Set crowded_ = 0;  // the places of cells with two vertices or more
  Set waiting_ = 0;  // the places of cells that have yet to split others
  int next_ = 0;     // the search for a waiting cell starts here, and wraps around
  const int wanted_;
};

inline std::optional<std::vector<int>> refined_order(const Reduction& graph,
                                                     bool may_guess = false) {
  const int vertices = graph.colours().size();
  if (vertices < Refinement<uint64_t>::kMostVertices)
    return Refinement<uint64_t>(graph).order(may_guess);
  if (vertices < Refinement<WideSet>::kMostVertices)
    return Refinement<WideSet>(graph).order(may_guess);
  return std::nullopt;
}

}  // namespace canon
