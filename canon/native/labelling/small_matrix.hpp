// The partial matrices that the enumerators grow, and their packed form.
#pragma once

#include <algorithm>
#include <array>
#include <unordered_set>
#include <vector>

#include "core/common.hpp"

namespace canon {

constexpr int kMaxRows = 16;  // so that a column packs into 64 bits
constexpr int kMaxColumns = 12;
constexpr int kBitsPerSymbol = 4;

using Rows = uint32_t;
using RowMap = std::array<uint8_t, kMaxRows>;
using Packed = std::array<uint64_t, kMaxColumns>;  // a word per column, four bits per row

struct PackedHash {
  size_t operator()(const Packed& packed) const {
    uint64_t hash = 0;
    for (uint64_t column : packed) hash = (hash ^ hash >> 29 ^ column) * 0x9e3779b97f4a7c15u;
    return hash ^ hash >> 32;
  }
};
using PackedSet = std::unordered_set<Packed, PackedHash>;

struct SmallColumn {
  RowMap symbol{};                            // by row
  std::array<uint16_t, kMaxRows + 2> rows{};  // by symbol, with room for one unused basis
  int symbols = 0;                            // twice the number of bases

  void put(int row, int value) {
    symbol[row] = value;
    rows[value] |= 1 << row;
    symbols = std::max(symbols, (value | 1) + 1);
  }

  // The rows that this column makes orthogonal to `row`.
  Rows partners(int row) const { return rows[symbol[row] ^ 1]; }

  // The column read in the given order of rows, named by first appearance.
  uint64_t pack(const RowMap& order, int height) const {
    std::array<int8_t, kMaxRows> name;
    name.fill(-1);
    uint64_t word = 0;
    int unused = 0;
    for (int i = 0; i < height; i++) {
      const int value = symbol[order[i]];
      if (name[value] < 0) {
        name[value] = unused++;
        name[value ^ 1] = unused++;
      }
      word |= uint64_t(name[value]) << kBitsPerSymbol * i;
    }
    return word;
  }
};

struct SmallMatrix {
  int height, width;
  std::array<SmallColumn, kMaxColumns> columns{};

  SmallMatrix(const Packed& packed, int rows, int column_count)
      : height(rows), width(column_count) {
    for (int j = 0; j < width; j++)
      for (int i = 0; i < height; i++) columns[j].put(i, packed[j] >> kBitsPerSymbol * i & 15);
  }

  Rows all_rows() const { return (Rows{1} << height) - 1; }
};

}  // namespace canon
