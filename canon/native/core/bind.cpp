#include "bindings.hpp"
#include "core/verify.hpp"

namespace canon {

void bind_core(nb::module_& module) {
  module.def("unmet_pairs", [](const nb::tuple& rows, size_t limit, const nb::callable& stop) {
    const Pattern pattern = to_pattern(rows);
    auto pairs = watched(stop, [&](Watch& w) { return find_unmet_pairs(pattern, limit, w); });
    return std::pair(pairs.total, std::move(pairs.first));
  });
  module.def("find_cover", [](const nb::tuple& rows, const nb::callable& stop) {
    const Pattern pattern = to_pattern(rows);
    return watched(stop, [&](Watch& watch) { return CoverSearch(pattern, watch).run(); });
  });
}

}  // namespace canon
