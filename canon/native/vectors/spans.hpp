// The span of some of a party's vectors, which grows a vector at a time. There are two kinds with
// one interface: exact modulo a prime, and in floating point under a threshold.
//
// `extend` makes a span into another one with a row added, which must not be in that one yet. Only
// the rows that are `wanted` may be asked about, or added, from then on.
#pragma once

#include <complex>
#include <vector>

#include "core/common.hpp"

namespace canon {

// Keeps, for every row, what is left of its vector once the span is taken away.
class ModularSpan {
 public:
  // Below the prime, and that is below 2^31, so two products add up safely.
  using Number = uint64_t;

  ModularSpan(std::vector<Number> vectors, int dimension, Number prime)
      : rest_(std::move(vectors)), dimension_(dimension), prime_(prime) {}

  bool holds(int row) const {
    for (int k = 0; k < dimension_; k++)
      if (rest_[row * dimension_ + k]) return false;
    return true;
  }

  void extend(const ModularSpan& smaller, int row, const std::vector<int>& wanted) {
    const Number* added = &smaller.rest_[row * dimension_];
    int pivot = 0;
    while (!added[pivot]) pivot++;
    for (int i : wanted) {
      const Number* old = &smaller.rest_[i * dimension_];
      Number* rest = &rest_[i * dimension_];
      const Number factor = prime_ - old[pivot];
      for (int k = 0; k < dimension_; k++)
        rest[k] = old[pivot] ? (old[k] * added[pivot] + added[k] * factor) % prime_ : old[k];
    }
  }

  double least_distance() const { return 1; }

 private:
  std::vector<Number> rest_;
  int dimension_;
  Number prime_;
};

// A row's *distance* from the span is the length of its rest, over the length of the coefficients
// that give that rest from the row and the spanning rows. Unlike the rest alone, it is not blown up
// by noise in an ill-conditioned span. If d rows were added at distances of at least t, their least
// singular value is at least t / sqrt(d).
class NumericSpan {
 public:
  using Number = std::complex<double>;

  NumericSpan(std::vector<Number> unit_vectors, int dimension, double threshold)
      : rest_(std::move(unit_vectors)),
        weights_(rest_.size()),
        squared_distance_(rest_.size() / dimension, 1),
        dimension_(dimension),
        squared_threshold_(threshold * threshold) {}

  bool holds(int row) const { return squared_distance_[row] < squared_threshold_; }

  void extend(const NumericSpan& smaller, int row, const std::vector<int>& wanted) {
    const int d = dimension_, rank = smaller.rank_;
    const Number *added = &smaller.rest_[row * d], *added_weights = &smaller.weights_[row * d];
    const double scale = 1 / squared_length(added, d);
    rank_ = rank + 1, least_ = 1;
    for (int i : wanted) {
      squared_distance_[i] = 0;
      if (i == row || smaller.holds(i)) continue;
      const Number *old = &smaller.rest_[i * d], *old_weights = &smaller.weights_[i * d];
      Number *rest = &rest_[i * d], *weights = &weights_[i * d], along = 0;
      for (int k = 0; k < d; k++) along += std::conj(added[k]) * old[k];
      along *= scale;
      for (int k = 0; k < d; k++) rest[k] = old[k] - along * added[k];
      for (int k = 0; k < rank; k++) weights[k] = old_weights[k] - along * added_weights[k];
      weights[rank] = -along;
      squared_distance_[i] = squared_length(rest, d) / (1 + squared_length(weights, rank_));
      if (!holds(i)) least_ = std::min(least_, squared_distance_[i]);
    }
  }

  // Of the wanted rows that count as outside the span.
  double least_distance() const { return std::sqrt(least_); }

 private:
  static double squared_length(const Number* vector, int size) {
    double sum = 0;
    for (int k = 0; k < size; k++)
      sum += vector[k].real() * vector[k].real() + vector[k].imag() * vector[k].imag();
    return sum;
  }

  std::vector<Number> rest_, weights_;  // by row, `dimension_` numbers each
  std::vector<double> squared_distance_;
  int dimension_, rank_ = 0;
  double squared_threshold_, least_ = 1;
};

}  // namespace canon
