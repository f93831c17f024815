// Enumeration a row at a time. A finished matrix holds the mate of each of its symbols, and a row
// that is not orthogonal to any given product vector. Some row still to come meets each such
// demand, so branching on one demand, the one that the fewest rows meet, loses no class.
#pragma once

#include "enumeration/goal.hpp"
#include "labelling/labeller.hpp"

namespace canon {

class ByRows {
 public:
  ByRows(const Goal& goal, Watch& watch)
      : height_(goal.height),
        target_(goal.target),
        complete_(goal.height == 1 << goal.width),
        rules_(goal.rules),
        watch_(watch),
        matrix_({}, 0, goal.width),
        levels_(goal.height + 1) {}

  void grow(const Packed& start, int rows) {
    matrix_ = SmallMatrix(start, rows, matrix_.width);
    std::vector<Row>& candidates = levels_[rows].candidates;
    candidates.clear();
    Row row{};
    find_candidates(row, 0, matrix_.all_rows(), candidates);
    descend();
  }

  const PackedSet& found() const { return found_; }

 private:
  // In each column, the symbol one past those in use stands for a new basis.
  using Row = std::array<uint8_t, kMaxColumns>;
  static constexpr size_t kDemandsTried = 48;

  struct Level {
    std::vector<Row> candidates;  // the rows orthogonal to all rows so far
    std::vector<Row> branches;
  };

  void find_candidates(Row& row, int j, Rows open, std::vector<Row>& out) const {
    const SmallColumn& column = matrix_.columns[j];
    for (int s = 0; s <= column.symbols; s++) {
      row[j] = s;
      const Rows left = open & ~column.rows[s ^ 1];
      if (j + 1 == matrix_.width) {
        if (!left) out.push_back(row);
      } else if (count(left) <= reach(j + 1, left)) {
        find_candidates(row, j + 1, left, out);
      }
    }
  }

  // An upper bound on how many of `rows` the columns from `from` on can cover.
  int reach(int from, Rows rows) const {
    int total = 0;
    for (int j = from; j < matrix_.width; j++) {
      const SmallColumn& column = matrix_.columns[j];
      int most = 0;
      for (int s = 0; s < column.symbols; s++) most = std::max(most, count(column.rows[s] & rows));
      total += most;
    }
    return total;
  }

  void descend() {
    Level& level = levels_[matrix_.height];
    watch_.tick(20 + level.candidates.size());
    if (matrix_.height == height_ ? !level.candidates.empty() : !choose_branches(level)) return;
    if (matrix_.height == target_) {
      found_.insert(Labeller::quick_form(matrix_));
      return;
    }
    for (const Row& row : level.branches) {
      if (rules_.use(kMatesCanFollow) && !mates_can_follow(row)) continue;
      const Row bases_before = push(row);
      if (complete_ || !rules_.use(kNoExcess) || !doomed()) {
        inherit(level.candidates, row, bases_before, levels_[matrix_.height].candidates);
        descend();
      }
      pop(bases_before);
    }
  }

  bool orthogonal(const Row& a, const Row& b) const {
    for (int j = 0; j < matrix_.width; j++)
      if (a[j] == (b[j] ^ 1)) return true;
    return false;
  }

  // Fills level.branches with the candidates that meet the tightest demand, if any do.
  bool choose_branches(Level& level) {
    const std::vector<Row>& candidates = level.candidates;
    if (!rules_.use(kOneDemand)) {
      level.branches = candidates;
      return !candidates.empty();
    }
    index_candidates(candidates);
    size_t fewest = candidates.size();
    const Row* to_block = nullptr;
    for (size_t k = 0; k < std::min(candidates.size(), kDemandsTried); k++)
      if (const size_t meet = candidates.size() - orthogonal_count(candidates[k]); meet < fewest)
        fewest = meet, to_block = &candidates[k];
    int absent_column = -1, absent_symbol = 0;
    for (int j = 0; j < matrix_.width; j++)
      for (int s = 0; s < matrix_.columns[j].symbols; s++)
        if (is_owed(matrix_.columns[j], s) && holder_count(j, s) < fewest)
          fewest = holder_count(j, s), absent_column = j, absent_symbol = s;
    level.branches.clear();
    for (const Row& row : candidates)
      if (absent_column >= 0 ? row[absent_column] == absent_symbol
                             : !to_block || !orthogonal(row, *to_block))
        level.branches.push_back(row);
    return fewest > 0;
  }

  // In a complete basis, mates even occur equally often.
  int owed(const SmallColumn& column, int s) const {
    return complete_ ? std::max(0, count(column.rows[s ^ 1]) - count(column.rows[s]))
                     : !column.rows[s];
  }
  bool is_owed(const SmallColumn& column, int s) const { return owed(column, s) > 0; }

  bool mates_can_follow(const Row& row) const {
    for (int j = 0; j < matrix_.width; j++) {
      const SmallColumn& column = matrix_.columns[j];
      int debt = 0;
      for (int s = 0; s < column.symbols; s++) debt += owed(column, s);
      if (row[j] == column.symbols)
        debt++;
      else
        debt += is_owed(column, row[j]) ? -1 : complete_;
      if (debt > height_ - matrix_.height - 1) return false;
    }
    return true;
  }

  // holders(j, s) is the set of candidates with symbol s in column j.
  void index_candidates(const std::vector<Row>& candidates) {
    words_ = (candidates.size() + 63) / 64;
    holders_.assign(words_ * matrix_.width * (kMaxRows + 2), 0);
    for (size_t k = 0; k < candidates.size(); k++)
      for (int j = 0; j < matrix_.width; j++) holders(j, candidates[k][j])[k / 64] |= bit(k % 64);
  }
  uint64_t* holders(int j, int s) { return holders_.data() + (j * (kMaxRows + 2) + s) * words_; }

  size_t holder_count(int j, int s) {
    size_t total = 0;
    for (size_t w = 0; w < words_; w++) total += count(holders(j, s)[w]);
    return total;
  }

  size_t orthogonal_count(const Row& row) {
    size_t total = 0;
    for (size_t w = 0; w < words_; w++) {
      uint64_t set = 0;
      for (int j = 0; j < matrix_.width; j++) set |= holders(j, row[j] ^ 1)[w];
      total += count(set);
    }
    return total;
  }

  // Adds a row, and returns how many symbols each column had.
  Row push(const Row& row) {
    Row before{};
    for (int j = 0; j < matrix_.width; j++) {
      before[j] = matrix_.columns[j].symbols;
      matrix_.columns[j].put(matrix_.height, row[j]);
    }
    matrix_.height++;
    return before;
  }

  void pop(const Row& symbols_before) {
    matrix_.height--;
    for (int j = 0; j < matrix_.width; j++) {
      SmallColumn& column = matrix_.columns[j];
      column.rows[column.symbol[matrix_.height]] &= ~(1 << matrix_.height);
      column.symbols = symbols_before[j];
    }
  }

  // The candidates that remain once `added` is in. Where it opened a basis, "a new basis" now
  // means either symbol of that one, or a newer one still.
  void inherit(const std::vector<Row>& before, const Row& added, const Row& symbols_before,
               std::vector<Row>& after) const {
    after.clear();
    for (const Row& row : before) {
      Rows open = 0;
      for (int j = 0; j < matrix_.width; j++)
        open |= (row[j] == symbols_before[j] && added[j] == row[j]) << j;
      spread(row, open, added, after);
    }
  }

  void spread(Row row, Rows open, const Row& added, std::vector<Row>& out) const {
    if (!open) {
      if (orthogonal(row, added)) out.push_back(row);
      return;
    }
    for (int choice = 0; choice < 3; choice++, row[lowest(open)]++)
      spread(row, open & (open - 1), added, out);
  }

  // The paper's test: i columns that cover m - n + i rows make every completion extendible.
  bool doomed() const { return has_excess(0, 0, height_ - matrix_.width); }

  bool has_excess(int j, Rows covered, int need) const {
    if (need <= 0) return true;
    if (matrix_.height - count(covered) <= need || j == matrix_.width) return false;
    if (reach(j, ~covered) <= need) return false;
    const SmallColumn& column = matrix_.columns[j];
    for (int s = 0; s < column.symbols; s++) {
      const int excess = count(column.rows[s] & ~covered) - 1;
      if (excess > 0 && has_excess(j + 1, covered | column.rows[s], need - excess)) return true;
    }
    return has_excess(j + 1, covered, need);
  }

  const int height_, target_;
  const bool complete_;
  const Rules rules_;
  Watch& watch_;
  SmallMatrix matrix_;
  std::vector<Level> levels_;
  std::vector<uint64_t> holders_;
  size_t words_ = 0;
  PackedSet found_;
};

}  // namespace canon
