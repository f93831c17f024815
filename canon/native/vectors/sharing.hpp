// Shares the rows of a product set among its parties so that no party's rows span its space. That
// is possible exactly when the set is extendible.
//
// A party of dimension d can take any d - 1 rows, and more only if they lie in a hyperplane, which
// is then *rich*. There are two searches, and the one with the smaller estimate runs:
// - Growing gives the first row that no span holds to each party in turn. Its tree has at most
//   (sum of (d - 1))! / (product of (d - 1)!) leaves, which is small for few parties.
// - Listing finds each party's rich hyperplanes, and then looks for a cover by those. It visits
//   about binomial(rows, d - 1) spans for each party, which is small for low dimensions.
#pragma once

#include <algorithm>
#include <bitset>
#include <cmath>

#include "core/pattern.hpp"
#include "vectors/spans.hpp"

namespace canon {

template <class Span>
class Sharing {
 public:
  Sharing(const std::vector<Span>& parties, std::vector<int> dimensions, int height, Watch& watch)
      : dimensions_(std::move(dimensions)),
        height_(height),
        watch_(watch),
        all_(indices(height)),
        left_(height),
        ranks_(parties.size()),
        owner_(height, -1) {
    for (const Span& span : parties) spans_.push_back({span});
  }

  // By row, its party. Empty if the rows cannot be shared.
  std::vector<int> run() {
    const bool shared = listing_is_cheaper() ? list_and_cover() : grow(all_);
    return shared ? owner_ : std::vector<int>();
  }

  // The least distance from a span at which a row counted as outside it.
  double margin() const { return margin_; }

 private:
  static constexpr int kMostListedRows = 256;
  static constexpr double kMostListedSpans = 2e7;
  using Set = std::bitset<kMostListedRows>;
  using Sets = std::vector<Set>;

  int parties() const { return dimensions_.size(); }
  int room(int j) const { return dimensions_[j] - 1 - ranks_[j]; }
  const Span& span(int j) const { return spans_[j][ranks_[j]]; }

  void push(int j, int row, const std::vector<int>& wanted) {
    watch_.tick(wanted.size() * dimensions_[j] / 2 + 1);
    if (int(spans_[j].size()) == ranks_[j] + 1) spans_[j].push_back(spans_[j].back());
    spans_[j][ranks_[j] + 1].extend(span(j), row, wanted);
    ranks_[j]++;
    margin_ = std::min(margin_, span(j).least_distance());
  }

  bool listing_is_cheaper() const {
    double log_leaves = 0, places = 0, spans = 0;
    for (int d : dimensions_) {
      places += d - 1;
      log_leaves -= log_factorial(d - 1);
      const int rank = std::min(d - 1, height_ / 2);
      spans +=
          std::exp(log_factorial(height_) - log_factorial(rank) - log_factorial(height_ - rank));
    }
    log_leaves += log_factorial(places);
    return height_ > places && height_ <= kMostListedRows && spans <= kMostListedSpans &&
           std::log(spans) < log_leaves;
  }

  static double log_factorial(int k) {
    double sum = 0;
    for (; k > 1; k--) sum += std::log(k);
    return sum;
  }

  bool grow(const std::vector<int>& left) {
    int places = 0;
    for (int j = 0; j < parties(); j++) places += room(j);
    if (int(left.size()) <= places) return fill_places(left);
    std::vector<int>& rest = left_[left.size() - 1];
    for (int j = 0; j < parties(); j++) {
      if (!room(j)) continue;
      push(j, left[0], left);
      rest.clear();
      for (int i : left)
        if (span(j).holds(i))
          owner_[i] = j;
        else
          rest.push_back(i);
      if (grow(rest)) return true;
      ranks_[j]--;
    }
    return false;
  }

  // Any row fits a free place, whatever its vector.
  bool fill_places(const std::vector<int>& left) {
    int j = 0;
    for (int i : left) {
      while (!room(j)) j++;
      owner_[i] = j;
      ranks_[j]++;
    }
    return true;
  }

  bool list_and_cover() {
    std::vector<Sets> rich(parties());
    for (int j = 0; j < parties(); j++) list(j, 0, Set(), rich[j]);
    return cover(~Set() >> (kMostListedRows - height_), rich, indices(parties()), 0);
  }

  // Each span is reached once, by its first basis: no row that was `passed` over may fall into it.
  void list(int j, int from, Set passed, Sets& rich) {
    Set held;
    for (int i = 0; i < height_; i++) held[i] = span(j).holds(i);
    if ((held & passed).any()) return;
    if (!room(j) || int(held.count()) == height_) {
      if (int(held.count()) >= dimensions_[j]) rich.push_back(held);
      return;
    }
    for (int i = from; i < height_; i++) {
      if (held[i]) continue;
      push(j, i, all_);
      list(j, i + 1, passed, rich);
      ranks_[j]--;
      passed[i] = true;
    }
  }

  // Parties that are no longer `open` and took no hyperplane have left `places` for any rows.
  bool cover(const Set& left, const std::vector<Sets>& all, std::vector<int> open, int places) {
    int need = left.count() - places;  // the rows beyond those that fit anywhere
    for (int j : open) need -= dimensions_[j] - 1;
    if (need <= 0) return fill_places(members(left));
    std::vector<Sets> rich(parties());
    std::vector<int> most(parties());
    int reach = 0, next = -1;
    for (int j : open) {
      watch_.tick(all[j].size() + 1);
      for (const Set& set : all[j])
        if (const int gain = excess(j, set & left); gain > 0)
          rich[j].push_back(set & left), most[j] = std::max(most[j], gain);
      reach += most[j];
      if (most[j] && (next < 0 || rich[j].size() < rich[next].size())) next = j;
    }
    if (reach < need) return false;
    open.erase(std::find(open.begin(), open.end(), next));
    const int least = need - (reach - most[next]);
    ranks_[next] = dimensions_[next] - 1;
    for (const Set& set : rich[next]) {
      if (excess(next, set) < least || !cover(left & ~set, rich, open, places)) continue;
      for (int i : members(set)) owner_[i] = next;
      return true;
    }
    ranks_[next] = 0;
    return least <= 0 && cover(left, rich, open, places + dimensions_[next] - 1);
  }

  int excess(int j, const Set& set) const { return set.count() - (dimensions_[j] - 1); }

  std::vector<int> members(const Set& set) const {
    std::vector<int> rows;
    for (int i = 0; i < height_; i++)
      if (set[i]) rows.push_back(i);
    return rows;
  }

  const std::vector<int> dimensions_;
  const int height_;
  Watch& watch_;
  const std::vector<int> all_;
  std::vector<std::vector<int>> left_;    // a list of rows for each depth of `grow`, to use again
  std::vector<std::vector<Span>> spans_;  // by party and rank
  std::vector<int> ranks_, owner_;
  double margin_ = 1;
};

}  // namespace canon
