// Lists the systems of shares that a UOM could have, a column at a time.
//
// Extendibility depends on the shares alone. The *excess* of a set of rows is the most, over all
// choices of blocks from different columns, of the rows of it that they cover less their number. A
// matrix is extendible exactly when the excess of all rows reaches m - n.
//
// Columns are added in order of falling capacity, and their capacities must add up to all pairs.
#pragma once

#include "enumeration/shares/mates.hpp"

namespace canon::shares {

class Systems {
 public:
  Systems(int height, int width, Watch& watch)
      : height_(height), width_(width), slack_(height - width), watch_(watch) {
    std::vector<int> sizes;
    list_shapes(sizes, height, height - width);
    std::stable_sort(shapes_.begin(), shapes_.end(),
                     [](const Shape& a, const Shape& b) { return a.capacity > b.capacity; });
  }

  // Adds the classes of the systems that have one column more, and could still be completed.
  void grow(const System& parent, PackedSet& found) const {
    PackedSet tried;
    Options next;
    each_child(parent, [&](const System& child, const Excess& before, const Options& options) {
      Later later = later_columns(child, before, options, next);
      if (!later.capacity) return;
      watch_.tick(200);
      const Packed form = packed_in_order(child, Labeller(encoded(child)).order());
      if (!tried.insert(form).second) return;
      describe(later, child, before, next);
      if (Lookahead(child, watch_, std::move(later)).may_succeed()) found.insert(form);
    });
  }

  // Adds the UOMs whose shares are these and those of one more column.
  void finish(const System& parent, PackedSet& found) const {
    each_child(parent, [&](const System& child, const Excess& before, const Options&) {
      if (serves_each_row(before, child.columns.back())) Mates(child, watch_).find_all(found);
    });
  }

 private:
  using Excess = std::vector<int8_t>;  // by set of rows

  struct Shape {
    std::vector<int> shares;  // their sizes, the largest first
    int capacity;
  };

  struct Options {
    std::array<std::vector<Rows>, kMaxHeight + 1>
        shares;       // by size, those that keep it unextendible
    int least, most;  // for the capacity of the next column
  };

  // Visits the unextendible systems with one column more, each class at least once.
  template <class Visit>
  void each_child(System system, Visit visit) const {
    const Excess excess = excess_of(system);
    Options options;
    set_capacities(options, system);
    for (Rows share = 3; share <= system.all_rows(); share++)
      if (count(share) > 1 && excess[system.all_rows() & ~share] + count(share) <= slack_)
        options.shares[count(share)].push_back(share);
    system.columns.emplace_back();
    each_column(options, system.columns.size() == 1, [&](const Partition& column) {
      watch_.tick(20);
      system.columns.back() = column;
      if (is_added_last(system)) visit(system, excess, options);
      return true;
    });
  }

  // Among columns of the least capacity, any may be the one that is added last. So it may as well
  // be one with the greatest mark, which is a number that no renaming changes.
  static bool is_added_last(const System& system) {
    const int capacity = system.columns.back().capacity();
    const int width = system.columns.size();
    if (width == 1 || system.columns[width - 2].capacity() > capacity) return true;
    std::array<uint32_t, kMaxHeight> of_row{};
    for (const Partition& column : system.columns)
      for (int b = 0; count(column.blocks[b]) > 1; b++)
        for (int i : Members(column.blocks[b]))
          of_row[i] += mix(count(column.blocks[b]) + 16 * column.size);
    const auto mark = [&](const Partition& column) {
      uint32_t sum = 0;
      for (int b = 0; count(column.blocks[b]) > 1; b++) {
        uint32_t of_share = 0;
        for (int i : Members(column.blocks[b])) of_share += mix(of_row[i]);
        sum += mix(of_share);
      }
      return sum;
    };
    const uint32_t own = mark(system.columns.back());
    for (int j = width - 2; j >= 0 && system.columns[j].capacity() == capacity; j--)
      if (mark(system.columns[j]) > own) return false;
    return true;
  }

  // Every symbol of a UOM has its mate, so a column has an even number of blocks.
  void list_shapes(std::vector<int>& sizes, int rows, int largest) {
    if ((sizes.size() + rows) % 2 == 0) {
      std::vector<int> all = sizes;
      all.resize(sizes.size() + rows, 1);
      int capacity = 0;
      for (size_t b = 0; b < all.size(); b += 2) capacity += all[b] * all[b + 1];
      shapes_.push_back({sizes, capacity});
    }
    for (int size = std::min(largest, rows); size > 1; size--) {
      sizes.push_back(size);
      list_shapes(sizes, rows - size, size);
      sizes.pop_back();
    }
  }

  Excess excess_of(const System& system) const {
    Excess excess(size_t{1} << height_);
    for (const Partition& column : system.columns) excess = with_column(excess, column);
    return excess;
  }

  Excess with_column(const Excess& before, const Partition& column) const {
    Excess after(before.size());
    watch_.tick(before.size());
    for (Rows rows = 0; rows < before.size(); rows++)
      after[rows] = excess_with(before, column, rows);
    return after;
  }

  static int excess_with(const Excess& before, const Partition& column, Rows rows) {
    int excess = before[rows];
    for (int b = 0; count(column.blocks[b]) > 1; b++)
      excess =
          std::max(excess, before[rows & ~column.blocks[b]] + count(rows & column.blocks[b]) - 1);
    return excess;
  }

  void set_capacities(Options& options, const System& system) const {
    int open = height_ * (height_ - 1) / 2;
    options.most = open;
    for (const Partition& column : system.columns) {
      open -= column.capacity();
      options.most = std::min(options.most, column.capacity());
    }
    const int left = width_ - system.columns.size();
    options.least = (open + left - 1) / left;
  }

  // How many columns are to come, and the most capacity that one can have: 0 if none fits.
  Later later_columns(const System& system, const Excess& before, const Options& options,
                      Options& next) const {
    set_capacities(next, system);
    for (int size = 2; size <= slack_; size++) {
      next.shares[size].clear();
      for (Rows share : options.shares[size])
        if (excess_with(before, system.columns.back(), system.all_rows() & ~share) + size <= slack_)
          next.shares[size].push_back(share);
    }
    Later later;
    later.columns = width_ - system.columns.size();
    each_column(next, false, [&](const Partition& column) {
      later.capacity = column.capacity();
      return false;
    });
    return later;
  }

  void describe(Later& later, const System& system, const Excess& before,
                const Options& next) const {
    for (const auto& shares : next.shares)
      later.shares.insert(later.shares.end(), shares.begin(), shares.end());
    later.room.resize(before.size());
    for (Rows rows = 0; rows < before.size(); rows++)
      later.room[rows] =
          slack_ - 1 - excess_with(before, system.columns.back(), system.all_rows() & ~rows);
  }

  // The mates of a row's symbols cover all the other rows.
  bool serves_each_row(const Excess& before, const Partition& last) const {
    for (int i = 0; i < height_; i++)
      if (excess_with(before, last, first_bits(height_) & ~bit(i)) < slack_ - 1) return false;
    return true;
  }

  // Stops, and returns false, once `visit` does. The first column needs one partition of each
  // shape.
  template <class Visit>
  bool each_column(const Options& options, bool is_first, Visit visit) const {
    for (const Shape& shape : shapes_) {
      if (shape.capacity > options.most || shape.capacity < options.least) continue;
      const auto once = [&](const Partition& column) { return visit(column) && !is_first; };
      if (!place(options, shape, Partition(), 0, 0, once) && !is_first) return false;
    }
    return true;
  }

  template <class Visit>
  bool place(const Options& options, const Shape& shape, Partition column, Rows used, size_t from,
             Visit& visit) const {
    if (column.size == int(shape.shares.size())) {
      for (int i : Members(first_bits(height_) & ~used)) column.add(1 << i);
      return visit(column);
    }
    const int size = shape.shares[column.size];
    const bool same_follows =
        column.size + 1 < int(shape.shares.size()) && shape.shares[column.size + 1] == size;
    const std::vector<Rows>& shares = options.shares[size];
    watch_.tick(1 + shares.size() / 8);
    for (size_t k = from; k < shares.size(); k++) {
      if (shares[k] & used) continue;
      Partition more = column;
      more.add(shares[k]);
      if (!place(options, shape, more, used | shares[k], same_follows ? k + 1 : 0, visit))
        return false;
    }
    return true;
  }

  const int height_, width_, slack_;
  Watch& watch_;
  std::vector<Shape> shapes_;
};

}  // namespace canon::shares
