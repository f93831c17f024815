// Which sets of rows some columns can cover with one symbol each: a bit for every set of rows.
#pragma once

#include "labelling/small_matrix.hpp"

namespace canon {

class Covers {
 public:
  static constexpr int kMaxHeight = 13;

  // No columns: only the empty set is covered.
  void reset(int height) {
    height_ = height;
    size_ = height > 6 ? 1 << (height - 6) : 1;
    std::fill_n(words_.begin(), size_, 0);
    words_[0] = 1;
  }

  bool has(Rows rows) const { return words_[rows >> 6] >> (rows & 63) & 1; }

  void assign(const Covers& other) {
    height_ = other.height_;
    size_ = other.size_;
    std::copy_n(other.words_.begin(), size_, words_.begin());
  }

  // Becomes `before` with one more column.
  void assign_with_column(const Covers& before, const SmallColumn& column) {
    assign(before);
    for (int s = 0; s < column.symbols; s++) include(before, column.rows[s]);
  }

  // Becomes `before` with a column that is not known yet, but can cover any one row.
  void assign_with_unknown_column(const Covers& before) {
    height_ = before.height_;
    size_ = before.size_;
    // Rows 0 to 5 number the bits of a word, and the other rows number the words.
    const uint64_t used = first_bits(1 << std::min(height_, 6));
    for (int w = 0; w < size_; w++) {
      uint64_t word = before.words_[w];
      for (int i = 0; i < 6; i++) word |= (before.words_[w] & kWithout[i]) << (1 << i);
      words_[w] = word & used;
    }
    for (int step = 1; step < size_; step *= 2)
      for (int start = step; start < size_; start += 2 * step)
        for (int w = start; w < start + step; w++) words_[w] |= before.words_[w - step];
  }

  // Adds each set that `before` has once `rows` are taken out of it.
  void include(const Covers& before, Rows rows) {
    uint64_t keep = ~uint64_t{0}, copies = 1;
    for (int i : Members(rows & 63)) {
      keep &= kWithout[i];
      copies |= copies << (1 << i);
    }
    const int high = ~(rows >> 6);
    for (int w = 0; w < size_; w++) words_[w] |= (before.words_[w & high] & keep) * copies;
  }

 private:
  // By row below 6, the bits of a word that stand for sets without it.
  static constexpr uint64_t kWithout[6] = {0x5555555555555555, 0x3333333333333333,
                                           0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff,
                                           0x0000ffff0000ffff, 0x00000000ffffffff};

  int height_ = 0, size_ = 0;
  std::array<uint64_t, 1 << (kMaxHeight - 6)> words_;
};

constexpr int kMostPairsOfAColumn = Covers::kMaxHeight * Covers::kMaxHeight / 4;

}  // namespace canon
