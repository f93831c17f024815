// Sorts small matrices into classes with the small labeller, so that few need a certificate.
#pragma once

#include <string_view>
#include <unordered_map>

#include "labelling/labeller.hpp"

namespace canon {

// A small matrix, filled entry by entry with the users' symbols, which count from 1.
class Entries {
 public:
  static constexpr int kLargestSymbol = 254;

  void clear() { height_ = width_ = filled_ = 0, fits_ = true; }
  void refuse() { fits_ = false; }
  int height() const { return height_; }
  int width() const { return width_; }
  bool fits() const { return fits_ && height_ > 0; }

  void add(int64_t symbol) {
    fits_ &= height_ < kMaxRows && filled_ < kMaxColumns && symbol >= 1 && symbol <= kLargestSymbol;
    if (fits_) symbols_[filled_++][height_] = symbol - 1;
  }

  void end_row() {
    if (height_++ == 0) width_ = filled_;
    fits_ &= std::exchange(filled_, 0) == width_ && width_ > 0;
  }

  // Whether the first row or the first column reads 1, 2, 3, ..., as the margin of a table does.
  // The least lengths are those of formats/meaning/margins.py.
  bool may_have_margin() const {
    int across = 0, down = 0;
    while (across < width_ && symbols_[across][0] == across) across++;
    while (down < height_ && symbols_[0][down] == down) down++;
    return (across == width_ && width_ >= 3) || (down == height_ && height_ >= 4);
  }

  // Each column named by first appearance. False if one has more bases than a word has room for.
  bool pack(Packed& packed) const {
    for (int j = 0; j < width_; j++) {
      std::array<uint8_t, kLargestSymbol> name;  // read only where `seen` says that it is set
      std::array<uint64_t, 2> seen{};            // by basis
      int unused = 0;
      for (int i = 0; i < height_; i++) {
        const int symbol = symbols_[j][i], basis = symbol / 2;
        if (!(seen[basis / 64] & bit(basis % 64))) {
          seen[basis / 64] |= bit(basis % 64);
          name[symbol] = unused++;
          name[symbol ^ 1] = unused++;
        }
        packed[j] |= uint64_t(name[symbol]) << kBitsPerSymbol * i;
      }
      if (unused > 1 << kBitsPerSymbol) return false;
    }
    return true;
  }

 private:
  std::array<RowMap, kMaxColumns> symbols_;  // by column and row
  int height_ = 0, width_ = 0, filled_ = 0;
  bool fits_ = true;
};

class Sorter {
 public:
  static constexpr int32_t kUnsorted = -1;  // the caller must deal with this matrix

  // Equal only for equivalent matrices, and nearly always for those.
  struct Form {
    Packed columns;
    uint64_t height, width;
    bool operator==(const Form& other) const {
      return columns == other.columns && height == other.height && width == other.width;
    }
  };

  std::vector<Form> forms;       // in order of first appearance
  std::vector<int32_t> classes;  // by matrix, an index into `forms`

  void add(const Entries& entries) {
    Packed packed{};
    const bool fits = entries.fits() && entries.pack(packed);
    classes.push_back(fits ? find(SmallMatrix(packed, entries.height(), entries.width()))
                           : kUnsorted);
  }

 private:
  struct Hash {
    size_t operator()(const Form& form) const { return PackedHash()(form.columns); }
  };

  int32_t find(const SmallMatrix& matrix) {
    const Form form{Labeller::quick_form(matrix), uint64_t(matrix.height), uint64_t(matrix.width)};
    const auto [place, is_new] = by_form_.try_emplace(form, forms.size());
    if (is_new) forms.push_back(form);
    return place->second;
  }

  std::unordered_map<Form, int32_t, Hash> by_form_;
};

// Sorts the tables of a text. Blank lines and comments part them, and spaces, tabs, commas or
// semicolons part their entries. A table with anything else in it stays unsorted.
class TableSorter : public Sorter {
 public:
  std::vector<int64_t> lines, starts, ends;  // by table: its first line, and its span of bytes

  TableSorter(std::string_view text, int64_t line) {
    bool inside = false;
    for (size_t start = 0, end; start <= text.size(); start = end + 1, line++) {
      end = std::min(text.find('\n', start), text.size());
      const std::string_view content = text.substr(start, end - start);
      const size_t first = content.find_first_not_of(" \t");
      const bool is_row =
          first != content.npos && (content[first] != '#' || is_error_value(content.substr(first)));
      if (is_row && !inside) lines.push_back(line), starts.push_back(start), entries_.clear();
      if (is_row) read_row(content.substr(first));
      if (!is_row && inside) close(start);
      inside = is_row;
    }
    if (inside) close(text.size());
  }

 private:
  // Spreadsheets write #N/A, #REF! and the like where a formula failed. That is a damaged row.
  static bool is_error_value(std::string_view line) {
    return line.size() > 2 && line[1] >= 'A' && line[1] <= 'Z' &&
           (line[2] == '/' || (line[2] >= 'A' && line[2] <= 'Z'));
  }

  void read_row(std::string_view content) {
    int value = -1;
    char mark = ' ';  // the comma or semicolon since the last entry
    for (const char c : content) {
      if (c >= '0' && c <= '9') {
        if (value == 0) entries_.refuse();  // a leading zero is a sign of unspaced rows
        value = std::min(10 * std::max(value, 0) + (c - '0'), Entries::kLargestSymbol + 1);
        mark = 0;
        continue;
      }
      if (value >= 0) entries_.add(std::exchange(value, -1));
      if (c == ' ' || c == '\t') continue;
      if ((c != ',' && c != ';') || mark) entries_.refuse();
      mark = c;
    }
    if (value >= 0) entries_.add(value);
    entries_.end_row();
  }

  void close(size_t end) {
    ends.push_back(end);
    if (!entries_.fits() || entries_.may_have_margin()) entries_.refuse();
    add(entries_);
  }

  Entries entries_;
};

}  // namespace canon
