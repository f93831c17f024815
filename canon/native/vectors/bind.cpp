#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>

#include <cstring>

#include "bindings.hpp"
#include "vectors/rays.hpp"
#include "vectors/sharing.hpp"

namespace canon {

namespace {

template <class Number>
std::vector<Number> numbers_of(const nb::bytes& party, int height) {
  require(height > 0 && party.size() && party.size() % (height * sizeof(Number)) == 0,
          "a party is cut short");
  std::vector<Number> numbers(party.size() / sizeof(Number));
  std::memcpy(static_cast<void*>(numbers.data()), party.data(), party.size());
  return numbers;
}

auto rays(const nb::bytes& party, int height, double zero, double clear) {
  const auto units = numbers_of<Rays::Number>(party, height);
  const nb::gil_scoped_release released;
  Rays found(units, units.size() / height, zero, clear);
  return std::tuple(std::move(found.of_row), std::move(found.orthogonal), found.margin,
                    found.unclear);
}

template <class Span, class Setting>
std::pair<std::vector<int>, double> share(const std::vector<nb::bytes>& parties, int height,
                                          Setting setting, const nb::callable& stop) {
  using Number = typename Span::Number;
  require(height > 0 && !parties.empty(), "the set is empty");
  std::vector<Span> spans;
  std::vector<int> dimensions;
  for (const nb::bytes& party : parties) {
    std::vector<Number> vectors = numbers_of<Number>(party, height);
    dimensions.push_back(vectors.size() / height);
    spans.emplace_back(std::move(vectors), dimensions.back(), setting);
    for (int i = 0; i < height; i++) require(!spans.back().holds(i), "a vector is zero");
  }
  return watched(stop, [&](Watch& watch) {
    Sharing<Span> sharing(spans, dimensions, height, watch);
    std::vector<int> owners = sharing.run();
    return std::pair(std::move(owners), sharing.margin());
  });
}

}  // namespace

void bind_vectors(nb::module_& module) {
  module.def("rays", &rays);
  module.def("share_numerically", &share<NumericSpan, double>);
  module.def("share_modulo", &share<ModularSpan, uint64_t>);
}

}  // namespace canon
