// The two tests of a UOM: that its rows are orthogonal, and that no further row is.
#pragma once

#include <map>

#include "core/excess.hpp"
#include "core/pattern.hpp"

namespace canon {

// For each symbol of a column, its rows: as a bit set if they are many, and as a list otherwise.
class Holders {
 public:
  Holders(const Column& column, size_t words) : lists_(column.symbols), sets_(column.symbols) {
    for (size_t i = 0; i < column.symbol.size(); i++) lists_[column.symbol[i]].push_back(i);
    for (int s = 0; s < column.symbols; s++) {
      if (lists_[s].size() <= 4 * words) continue;
      std::vector<uint64_t> set(words);
      add_to(set, s);
      sets_[s] = std::move(set);
      lists_[s].clear();
    }
  }

  void add_to(std::vector<uint64_t>& set, int symbol) const {
    for (int i : lists_[symbol]) set[i / 64] |= bit(i % 64);
    for (size_t w = 0; w < sets_[symbol].size(); w++) set[w] |= sets_[symbol][w];
  }

 private:
  std::vector<std::vector<int>> lists_;
  std::vector<std::vector<uint64_t>> sets_;
};

struct UnmetPairs {
  int64_t total = 0;
  std::vector<std::pair<int, int>> first;  // in ascending order, up to a limit
};

inline UnmetPairs find_unmet_pairs(const Pattern& pattern, size_t limit, Watch& watch) {
  const int words = (pattern.height + 63) / 64;
  std::vector<Holders> holders;
  holders.reserve(pattern.width);
  for (const Column& column : pattern.columns) holders.emplace_back(column, words);
  UnmetPairs pairs;
  std::vector<uint64_t> met;
  for (int i = 0; i < pattern.height; i++) {
    watch.tick(1 + int64_t(words) * pattern.width / 8);
    met.assign(words, 0);
    for (int j = 0; j < pattern.width; j++)
      holders[j].add_to(met, pattern.columns[j].symbol[i] ^ 1);
    for (int w = i / 64; w < words; w++) {
      uint64_t unmet = ~met[w] & first_bits(std::min(64, pattern.height - 64 * w));
      if (w == i / 64) unmet &= ~first_bits(i % 64 + 1);
      pairs.total += count(unmet);
      for (; unmet && pairs.first.size() < limit; unmet &= unmet - 1)
        pairs.first.emplace_back(i, 64 * w + lowest(unmet));
    }
  }
  return pairs;
}

// Looks for one symbol from each column that together cover all rows. A column that is left
// *spare* covers any one row, so only symbols that cover two rows or more are branched on.
class CoverSearch {
 public:
  CoverSearch(const Pattern& pattern, Watch& watch)
      : pattern_(pattern), watch_(watch), tally_(2 * pattern.height), chosen_(pattern.width, -1) {}

  // By column, a row whose symbol is chosen. Empty if there is no cover.
  std::vector<int> run() {
    if (!cover(indices(pattern_.height), indices(pattern_.width), 0)) chosen_.clear();
    return chosen_;
  }

 private:
  struct Choice {
    int size, row;  // a symbol, by how many rows it covers and one of them
  };
  struct Options {
    int column = -1;
    std::vector<Choice> symbols;
    bool has_single = false;
    size_t branches() const { return symbols.size() + has_single; }
  };

  bool cover(const std::vector<int>& rows, const std::vector<int>& open, int spare) {
    if (rows.size() <= open.size() + spare) return use_spare_columns(rows);
    watch_.tick(10 + rows.size() * open.size() / 2);
    if (suits_bit_sets(rows, open) && !has_excess(rows, open, spare)) return false;
    std::vector<int> useful;
    Options best;
    int64_t reach = spare;
    for (int j : open) {
      Options options = survey(j, rows);
      reach += options.symbols.empty() ? 1 : options.symbols[0].size;
      if (options.symbols.empty()) {
        spare++;
        continue;
      }
      useful.push_back(j);
      if (best.column < 0 || options.branches() < best.branches()) best = std::move(options);
    }
    // No column covers more than its commonest symbol does.
    if (reach < int64_t(rows.size())) return false;
    useful.erase(std::find(useful.begin(), useful.end(), best.column));
    return branch(best, rows, useful, spare, best.symbols[0].size - (reach - rows.size()));
  }

  // With few rows for each column, the bounds of Excess prune far more than the one here. With
  // many, trying the symbols of one column after another is quicker.
  static bool suits_bit_sets(const std::vector<int>& rows, const std::vector<int>& open) {
    constexpr size_t kLeastColumns = 6, kMostRowsPerColumn = 4;
    return rows.size() <= std::min<size_t>(64, kMostRowsPerColumn * open.size()) &&
           open.size() >= kLeastColumns;
  }

  bool has_excess(const std::vector<int>& rows, const std::vector<int>& open, int spare) {
    std::map<std::vector<uint64_t>, int> copies;  // of the columns with these shares
    std::vector<uint64_t> holders(tally_.size());
    for (int j : open) {
      const std::vector<int>& symbol = pattern_.columns[j].symbol;
      std::vector<uint64_t> own;
      for (size_t k = 0; k < rows.size(); k++) holders[symbol[rows[k]]] |= bit(k);
      for (int i : rows)
        if (const uint64_t set = std::exchange(holders[symbol[i]], 0); count(set) > 1)
          own.push_back(set);
      copies[std::move(own)]++;
    }
    std::vector<Share> shares;
    int column = 0;
    for (const auto& [own, number] : copies) {
      for (uint64_t set : own) shares.push_back({set, column, number});
      column++;
    }
    return Excess(rows.size(), open.size())
        .reaches(shares, rows.size() - open.size() - spare, watch_);
  }

  bool branch(const Options& options, const std::vector<int>& rows, const std::vector<int>& open,
              int spare, int64_t least) {
    const std::vector<int>& symbol = pattern_.columns[options.column].symbol;
    std::vector<int> left;
    for (const Choice& choice : options.symbols) {
      if (choice.size < least) break;
      left.clear();
      for (int i : rows)
        if (symbol[i] != symbol[choice.row]) left.push_back(i);
      chosen_[options.column] = choice.row;
      if (cover(left, open, spare)) return true;
    }
    chosen_[options.column] = -1;
    // Without a symbol that occurs once, whatever a spare column could do was tried above.
    return options.has_single && least <= 1 && cover(rows, open, spare + 1);
  }

  Options survey(int j, const std::vector<int>& rows) {
    const std::vector<int>& symbol = pattern_.columns[j].symbol;
    Options options;
    options.column = j;
    for (int i : rows) tally_[symbol[i]]++;
    for (int i : rows) {
      const int size = std::exchange(tally_[symbol[i]], 0);
      if (size > 1) options.symbols.push_back({size, i});
      options.has_single |= size == 1;
    }
    std::sort(options.symbols.begin(), options.symbols.end(), [](Choice a, Choice b) {
      return a.size != b.size ? a.size > b.size : a.row < b.row;
    });
    return options;
  }

  bool use_spare_columns(const std::vector<int>& rows) {
    size_t next = 0;
    for (int& row : chosen_)
      if (row < 0) row = next < rows.size() ? rows[next++] : 0;
    return true;
  }

  const Pattern& pattern_;
  Watch& watch_;
  std::vector<int> tally_, chosen_;
};

}  // namespace canon
