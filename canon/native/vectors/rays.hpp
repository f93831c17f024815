// Which of a party's unit vectors are parallel, and which orthogonal, under a tolerance.
#pragma once

#include <algorithm>
#include <complex>
#include <optional>
#include <tuple>
#include <vector>

namespace canon {

// Up to `zero` a quantity is zero, and from `clear` on it is not. The first one between ends the
// work.
class Rays {
 public:
  using Number = std::complex<double>;

  std::vector<int> of_row;                      // from 0, in the order of their first rows
  std::vector<std::pair<int, int>> orthogonal;  // the pairs of rays, in ascending order
  double margin = 1;                            // the least quantity that was not zero
  std::optional<std::tuple<int, int, bool, double>> unclear;  // rows; is it an overlap; its value

  Rays(const std::vector<Number>& units, int dimension, double zero, double clear)
      : of_row(units.size() / dimension, -1), dimension_(dimension), zero_(zero), clear_(clear) {
    const int height = of_row.size();
    std::vector<int> firsts;
    std::vector<double> distances(height), overlaps(height);
    for (int i = 0; i < height; i++) {
      if (of_row[i] >= 0) continue;
      for (int k = 0; k < height; k++)
        std::tie(distances[k], overlaps[k]) = compare(&units[i * dimension], &units[k * dimension]);
      distances[i] = 0;
      if (!judge(i, distances, false) || !judge(i, overlaps, true)) return;
      const int ray = firsts.size();
      for (int k = 0; k < height; k++)
        if (distances[k] <= zero) of_row[k] = ray;
      for (int earlier = 0; earlier < ray; earlier++)
        if (overlaps[firsts[earlier]] <= zero) orthogonal.emplace_back(earlier, ray);
      firsts.push_back(i);
    }
    std::sort(orthogonal.begin(), orthogonal.end());
  }

 private:
  // The lengths of the parts of v across u and along u.
  std::pair<double, double> compare(const Number* u, const Number* v) const {
    const auto squared = [](Number z) { return z.real() * z.real() + z.imag() * z.imag(); };
    Number along = 0;
    for (int k = 0; k < dimension_; k++) along += std::conj(u[k]) * v[k];
    double across = 0;
    for (int k = 0; k < dimension_; k++) across += squared(v[k] - along * u[k]);
    return {std::sqrt(across), std::sqrt(squared(along))};
  }

  bool judge(int i, const std::vector<double>& values, bool are_overlaps) {
    for (size_t k = 0; k < values.size() && !unclear; k++) {
      if (values[k] <= zero_) continue;
      margin = std::min(margin, values[k]);
      if (values[k] < clear_) unclear.emplace(i, k, are_overlaps, values[k]);
    }
    return !unclear;
  }

  const int dimension_;
  const double zero_, clear_;
};

}  // namespace canon
