#include "bindings.hpp"
#include "labelling/reduction.hpp"

namespace canon {

namespace {

// The vertex count, adjacency and colouring, in the shapes that pynauty's C code reads.
nb::tuple for_nauty(const Reduction& graph) {
  nb::dict adjacency;
  std::vector<nb::list> cells;
  std::vector<nb::handle> lists(graph.colours().size());
  for (const auto& [from, to] : graph.edges()) {
    if (!lists[from]) {
      const nb::list list;
      adjacency[nb::int_(from)] = list;
      lists[from] = list;
    }
    nb::borrow<nb::list>(lists[from]).append(to);
  }
  for (size_t vertex = 0; vertex < graph.colours().size(); vertex++) {
    const size_t colour = graph.colours()[vertex];
    if (colour >= cells.size()) cells.resize(colour + 1);
    cells[colour].append(vertex);
  }
  return nb::make_tuple(graph.colours().size(), adjacency, cells);
}

Arrangement arrange(const Reduction& graph, const std::vector<int>& labelling) {
  std::vector<char> seen(graph.colours().size());
  require(labelling.size() == seen.size(), "the labelling must list every vertex");
  for (int vertex : labelling)
    require(size_t(vertex) < seen.size() && !seen[vertex]++, "the labelling is no permutation");
  return graph.arrange(labelling);
}

}  // namespace

void bind_labelling(nb::module_& module) {
  nb::class_<Reduction>(module, "Reduction")
      .def("__init__",
           [](Reduction* self, const nb::tuple& rows) { new (self) Reduction(to_pattern(rows)); })
      .def("for_nauty", &for_nauty)
      .def("colours", &Reduction::colours)
      .def("edges", &Reduction::edges)
      .def("repeats", &Reduction::repeats)
      .def("arrange", &arrange);
  nb::class_<Arrangement>(module, "Arrangement")
      .def_ro("row_order", &Arrangement::row_order)
      .def_ro("column_order", &Arrangement::column_order)
      .def("text",
           [](const Arrangement& self) {
             const std::string text = self.text();
             return nb::bytes(text.data(), text.size());
           })
      .def("rows", [](const Arrangement& self) {
        return make_rows(self.row_order.size(), self.columns.size(),
                         [&](size_t i, size_t j) { return self.columns[j].symbol[i]; });
      });
}

}  // namespace canon
