// The coloured bipartite graph that is labelled, and the canonical matrix that a labelling gives.
// docs/mathematics.md defines the graph. Every detail of it is part of the certificate format.
#pragma once

#include <charconv>
#include <numeric>
#include <string>

#include "core/pattern.hpp"

namespace canon {

// Items that are equal, such as repeated rows. They become one vertex, coloured by their number.
struct Twins {
  std::vector<int> members;  // all items, equal ones together
  std::vector<int> start;    // by group, where it starts in `members`; then the end

  template <class Less>
  Twins(int size, Less less) : members(indices(size)) {
    std::sort(members.begin(), members.end(), less);
    start.reserve(size + 1);
    for (int k = 0; k < size; k++)
      if (k == 0 || less(members[k - 1], members[k])) start.push_back(k);
    start.push_back(size);
  }

  int groups() const { return start.size() - 1; }
  int size(int group) const { return start[group + 1] - start[group]; }
  int first(int group) const { return members[start[group]]; }

  void append(int group, std::vector<int>& order) const {
    order.insert(order.end(), members.begin() + start[group], members.begin() + start[group + 1]);
  }
};

struct Arrangement {
  std::vector<int> row_order, column_order;
  std::vector<Column> columns;

  // Symbols from 1 in decimal, with a space between entries and a line feed after each row.
  std::string text() const {
    const size_t digits = std::to_string(2 * row_order.size()).size();
    std::string text(row_order.size() * columns.size() * (digits + 1), ' ');
    char* end = text.data();
    for (size_t i = 0; i < row_order.size(); i++) {
      for (const Column& column : columns) {
        if (column.symbol[i] < 9)
          *end++ = '1' + column.symbol[i];
        else
          end = std::to_chars(end, end + digits, column.symbol[i] + 1).ptr;
        end++;
      }
      end[-1] = '\n';
    }
    text.resize(end - text.data());
    return text;
  }
};

// Vertices are numbered rows first, then columns, then the rest.
class Reduction {
 public:
  explicit Reduction(Pattern pattern)
      : pattern_(std::move(pattern)),
        rows_(pattern_.height, [this](int a, int b) { return row_less(a, b); }),
        columns_(pattern_.width, [this](int a, int b) {
          return pattern_.columns[a].symbol < pattern_.columns[b].symbol;
        }) {
    colours_.reserve(rows_.groups() * (columns_.groups() + 1));
    edges_.reserve(3 * rows_.groups() * columns_.groups());
    for (int g = 0; g < rows_.groups(); g++) add_vertex(kRow, rows_.size(g));
    for (int g = 0; g < columns_.groups(); g++) add_vertex(kColumn, columns_.size(g));
    std::vector<int> scratch;
    scratch.reserve(4 * pattern_.height);
    for (int g = 0; g < columns_.groups(); g++) add_column(g, scratch);
    rank_colours();
  }

  int row_vertices() const { return rows_.groups(); }
  int line_vertices() const { return rows_.groups() + columns_.groups(); }  // rows and columns
  const std::vector<int>& colours() const { return colours_; }  // by vertex, from 0 without gaps
  const std::vector<std::pair<int, int>>& edges() const { return edges_; }

  // The sizes of the groups of twins. Each multiplies the automorphism count by its factorial.
  std::vector<int> repeats() const {
    std::vector<int> sizes;
    for (const Twins* twins : {&rows_, &columns_})
      for (int g = 0; g < twins->groups(); g++)
        if (twins->size(g) > 1) sizes.push_back(twins->size(g));
    return sizes;
  }

  // `labelling` lists the vertices in canonical order. Only those of rows and columns are needed.
  Arrangement arrange(const std::vector<int>& labelling) const {
    Arrangement result;
    result.row_order.reserve(pattern_.height);
    result.column_order.reserve(pattern_.width);
    result.columns.reserve(pattern_.width);
    for (int vertex : labelling) {
      if (vertex < rows_.groups())
        rows_.append(vertex, result.row_order);
      else if (vertex < rows_.groups() + columns_.groups())
        columns_.append(vertex - rows_.groups(), result.column_order);
    }
    for (int j : result.column_order)
      result.columns.push_back(pattern_.columns[j].select(result.row_order));
    return result;
  }

 private:
  static constexpr int kSizeBits = 28;
  enum Kind { kRow, kColumn, kPair, kSymbol, kBasis };  // in the order of the colours

  bool row_less(int a, int b) const {
    for (const Column& column : pattern_.columns)
      if (column.symbol[a] != column.symbol[b]) return column.symbol[a] < column.symbol[b];
    return false;
  }

  int add_vertex(Kind kind, int size) {
    colours_.push_back(kind << kSizeBits | size);
    return colours_.size() - 1;
  }

  void add_column(int group, std::vector<int>& scratch) {
    const Column& column = pattern_.columns[columns_.first(group)];
    scratch.assign(2 * column.symbols, 0);
    int *const holders = scratch.data(), *const vertex = holders + column.symbols;
    for (int g = 0; g < rows_.groups(); g++) holders[column.symbol[rows_.first(g)]]++;
    const auto add = [&](Kind kind, int size) {
      edges_.emplace_back(rows_.groups() + group, colours_.size());
      return add_vertex(kind, size);
    };
    for (int s = 0; s < column.symbols; s += 2) {
      if (holders[s] == 1 && holders[s + 1] == 1) {
        vertex[s] = vertex[s + 1] = add(kPair, 0);
        continue;
      }
      vertex[s] = add(kSymbol, holders[s]);
      if (!holders[s + 1]) continue;
      vertex[s + 1] = add(kSymbol, holders[s + 1]);
      const int basis = add_vertex(kBasis, 0);
      edges_.emplace_back(basis, vertex[s]);
      edges_.emplace_back(basis, vertex[s + 1]);
    }
    for (int g = 0; g < rows_.groups(); g++)
      edges_.emplace_back(g, vertex[column.symbol[rows_.first(g)]]);
  }

  void rank_colours() {
    constexpr int kKinds = kBasis + 1;
    const int sizes = std::max(pattern_.height, pattern_.width) + 1;
    std::vector<int> rank(kKinds * sizes + 1);
    for (int& colour : colours_) {
      colour = (colour >> kSizeBits) * sizes + (colour & ((1 << kSizeBits) - 1));
      rank[colour + 1] = 1;
    }
    std::partial_sum(rank.begin(), rank.end(), rank.begin());
    for (int& colour : colours_) colour = rank[colour];
  }

  Pattern pattern_;
  Twins rows_, columns_;
  std::vector<int> colours_;
  std::vector<std::pair<int, int>> edges_;
};

}  // namespace canon
