// A matrix of any size, with each column named by first appearance.
#pragma once

#include <algorithm>
#include <vector>

#include "core/common.hpp"

namespace canon {

struct Column {
  std::vector<int> symbol;  // by row
  int symbols = 0;          // twice the number of bases

  // This column's entries in the given rows, named afresh.
  Column select(const std::vector<int>& rows) const {
    Column result;
    // The new names stand behind the entries for a while, which spares an allocation.
    result.symbol.assign(rows.size() + symbols, -1);
    int *entry = result.symbol.data(), *const name = entry + rows.size();
    for (int row : rows) {
      const int old = symbol[row], is_new = name[old] < 0;
      name[old] = is_new ? result.symbols : name[old];
      name[old ^ 1] = name[old] ^ 1;
      result.symbols += 2 * is_new;
      *entry++ = name[old];
    }
    result.symbol.resize(rows.size());
    return result;
  }

  std::vector<int> multiplicities() const {
    std::vector<int> counts(symbols);
    for (int s : symbol) counts[s]++;
    return counts;
  }
};

inline std::vector<int> indices(int size) {
  std::vector<int> all(size);
  for (int i = 0; i < size; i++) all[i] = i;
  return all;
}

struct Pattern {
  int height, width;
  std::vector<Column> columns;

  // For columns that are named by first appearance already.
  explicit Pattern(std::vector<Column> named)
      : height(named[0].symbol.size()), width(named.size()), columns(std::move(named)) {}

  // `entries` are the users' symbols, which count from 1, row after row.
  Pattern(const std::vector<int64_t>& entries, int rows)
      : height(rows), width(entries.size() / rows) {
    const std::vector<int> all = indices(height);
    columns.reserve(width);
    Column raw{all, 0};
    std::vector<int64_t> values(height);
    for (int j = 0; j < width; j++) {
      for (int i = 0; i < height; i++) values[i] = entries[size_t(i) * width + j] - 1;
      compress(values, raw);
      columns.push_back(raw.select(all));
    }
  }

 private:
  // Brings symbols into a range that an array can index, and keeps mates.
  void compress(const std::vector<int64_t>& values, Column& raw) const {
    const int64_t largest = *std::max_element(values.begin(), values.end());
    if (largest < 4 * height) {
      std::copy(values.begin(), values.end(), raw.symbol.begin());
      raw.symbols = (largest | 1) + 1;
      return;
    }
    std::vector<int64_t> sorted = values;
    std::sort(sorted.begin(), sorted.end());
    for (int i = 0; i < height; i++) {
      const auto basis = std::lower_bound(sorted.begin(), sorted.end(), values[i] & ~1);
      raw.symbol[i] = 2 * (basis - sorted.begin()) + (values[i] & 1);
    }
    raw.symbols = 2 * height;
  }
};

}  // namespace canon
