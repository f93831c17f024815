#include "bindings.hpp"
#include "existence/walk.hpp"

namespace canon {

void bind_existence(nb::module_& module) {
  module.attr("MAX_WALK_ROWS") = Symmetry::kMaxHeight;
  nb::class_<Walk>(module, "Walk")
      .def(nb::init<const std::vector<int>&, const std::vector<int>&, uint64_t>())
      .def("run",
           [](Walk& self, int64_t moves, const nb::callable& stop) {
             return watched(stop, [&](Watch& watch) { return self.run(moves, watch); });
           })
      .def("rows", &Walk::rows);
}

}  // namespace canon
