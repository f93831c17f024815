// A *system of shares*: columns that say which rows hold the same symbol, but not yet which symbols
// are mates. The rows of one symbol are a *block*, and a block of two rows or more is a *share*.
//
// Nothing in this folder uses the pruning of the other strategies. It shares only their labeller.
#pragma once

#include "labelling/labeller.hpp"

namespace canon::shares {

constexpr int kMaxHeight = 13;

struct Partition {
  std::array<uint16_t, kMaxHeight> blocks{};  // the largest first
  int size = 0;

  void add(Rows rows) { blocks[size++] = rows; }
  bool operator==(const Partition& other) const { return blocks == other.blocks; }

  // The most pairs that any choice of mates makes orthogonal: pair the blocks in order of size.
  int capacity() const {
    int pairs = 0;
    for (int b = 0; b + 1 < size; b += 2) pairs += count(blocks[b]) * count(blocks[b + 1]);
    return pairs;
  }

  void sort() {
    std::sort(blocks.begin(), blocks.begin() + size, [](Rows a, Rows b) {
      return count(a) != count(b) ? count(a) > count(b) : lowest(a) < lowest(b);
    });
  }
};

struct System {
  int height;
  std::vector<Partition> columns;

  // In a packed system, a row's four bits are the number of its block.
  System(const Packed& packed, int rows, int width) : height(rows), columns(width) {
    for (int j = 0; j < width; j++) {
      for (int i = 0; i < height; i++) {
        const int block = std::min<int>(packed[j] >> kBitsPerSymbol * i & 15, height - 1);
        columns[j].blocks[block] |= 1 << i;
      }
      auto& blocks = columns[j].blocks;
      columns[j].size = std::remove(blocks.begin(), blocks.end(), 0) - blocks.begin();
      std::fill(blocks.begin() + columns[j].size, blocks.end(), 0);
      columns[j].sort();
    }
  }

  Rows all_rows() const { return first_bits(height); }
};

// The labeller knows only matrices. So a partition is written with a lone symbol for each share,
// and one symbol for all other rows, which is told from a share by a mate in an extra row.
inline SmallColumn encoded(const Partition& column, int height) {
  SmallColumn result;
  result.put(height, 1);
  for (int b = 0; b < column.size; b++)
    for (int i : Members(column.blocks[b]))
      result.put(i, count(column.blocks[b]) > 1 ? 2 * b + 2 : 0);
  return result;
}

inline SmallMatrix encoded(const System& system) {
  SmallMatrix matrix({}, system.height + 1, 0);
  for (const Partition& column : system.columns)
    matrix.columns[matrix.width++] = encoded(column, system.height);
  return matrix;
}

// The system with its rows in the order that labels its encoding.
inline Packed packed_in_order(const System& system, const RowMap& order) {
  Packed packed{};
  for (size_t j = 0; j < system.columns.size(); j++) {
    const Partition& column = system.columns[j];
    std::array<int, kMaxHeight> name{};
    for (int place = 0, row = 0, named = 0; place <= system.height; place++) {
      if (order[place] == system.height) continue;
      int b = 0;
      while (!(column.blocks[b] >> order[place] & 1)) b++;
      if (!name[b]) name[b] = ++named;
      packed[j] |= uint64_t(name[b] - 1) << kBitsPerSymbol * row++;
    }
  }
  std::sort(packed.begin(), packed.begin() + system.columns.size());
  return packed;
}

}  // namespace canon::shares
