// The span of some of a party's vectors, which grows a vector at a time. There are two kinds with
// one interface: exact modulo a prime, and in floating point under a threshold.
#pragma once

#include <complex>
#include <vector>

#include "core/common.hpp"

namespace canon {

// Keeps, for every row, what is left of its vector once the span is taken away.
class ModularSpan {
 public:
  using Number =
      uint64_t;  // below the prime, and that is below 2^31, so two products add up safely

  ModularSpan(std::vector<Number> vectors, int dimension, Number prime)
      : rest_(std::move(vectors)), dimension_(dimension), prime_(prime) {}

  bool holds(int row) const {
    for (int k = 0; k < dimension_; k++)
      if (rest_[row * dimension_ + k]) return false;
    return true;
  }

  // `row` must not be in the span yet.
  void add(int row) {
    const std::vector<Number> added(&rest_[row * dimension_],
                                    &rest_[row * dimension_] + dimension_);
    int pivot = 0;
    while (!added[pivot]) pivot++;
    for (size_t start = 0; start < rest_.size(); start += dimension_) {
      Number* rest = &rest_[start];
      if (!rest[pivot]) continue;
      const Number factor = prime_ - rest[pivot];
      for (int k = 0; k < dimension_; k++)
        rest[k] = (rest[k] * added[pivot] + added[k] * factor) % prime_;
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

  void add(int row) {
    const Number *added = &rest_[row * dimension_], *added_weights = &weights_[row * dimension_];
    const double length = squared_length(added, dimension_);
    squared_distance_[row] = 0;
    for (size_t i = 0; i < squared_distance_.size(); i++) {
      if (holds(i)) continue;
      Number *rest = &rest_[i * dimension_], *weights = &weights_[i * dimension_], along = 0;
      for (int k = 0; k < dimension_; k++) along += std::conj(added[k]) * rest[k];
      along /= length;
      for (int k = 0; k < dimension_; k++) rest[k] -= along * added[k];
      for (int k = 0; k < rank_; k++) weights[k] -= along * added_weights[k];
      weights[rank_] = -along;
      squared_distance_[i] =
          squared_length(rest, dimension_) / (1 + squared_length(weights, rank_ + 1));
    }
    rank_++;
  }

  // Of the rows that count as outside the span.
  double least_distance() const {
    double least = 1;
    for (double each : squared_distance_)
      if (each >= squared_threshold_) least = std::min(least, each);
    return std::sqrt(least);
  }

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
  double squared_threshold_;
};

}  // namespace canon
