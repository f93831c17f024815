#include <cstring>

#include "bindings.hpp"
#include "classes/sorter.hpp"

namespace canon {

namespace {

// Takes lists and tuples of plain integers. Anything else is left for Python to read or to refuse.
Entries to_entries(nb::handle rows) {
  Entries entries;
  if (!is_listed(rows) || PySequence_Fast_GET_SIZE(rows.ptr()) > kMaxRows) return entries;
  for (Py_ssize_t i = 0; i < PySequence_Fast_GET_SIZE(rows.ptr()); i++) {
    PyObject* row = PySequence_Fast_GET_ITEM(rows.ptr(), i);
    if (!is_listed(row) || PySequence_Fast_GET_SIZE(row) > kMaxColumns) return Entries();
    for (Py_ssize_t j = 0; j < PySequence_Fast_GET_SIZE(row); j++) {
      PyObject* entry = PySequence_Fast_GET_ITEM(row, j);
      int overflow;
      entries.add(PyLong_CheckExact(entry) ? PyLong_AsLongAndOverflow(entry, &overflow) : 0);
    }
    entries.end_row();
  }
  return entries;
}

nb::bytes form_bytes(const Packed& columns, uint64_t height, size_t width) {
  std::array<uint64_t, kMaxColumns + 1> words{height};
  std::copy_n(columns.begin(), width, words.begin() + 1);
  return nb::bytes(words.data(), (width + 1) * sizeof(uint64_t));
}

nb::list forms_of(const Sorter& sorter) {
  nb::list forms;
  for (const auto& form : sorter.forms)
    forms.append(form_bytes(form.columns, form.height, form.width));
  return forms;
}

nb::object quick_form(nb::handle rows) {
  const Entries entries = to_entries(rows);
  Packed packed{};
  if (!entries.fits() || !entries.pack(packed)) return nb::none();
  const SmallMatrix matrix(packed, entries.height(), entries.width());
  return form_bytes(Labeller::quick_form(matrix), matrix.height, matrix.width);
}

nb::tuple sort_rows(const nb::list& matrices) {
  std::vector<Entries> batch;
  batch.reserve(matrices.size());
  for (const nb::handle rows : matrices) batch.push_back(to_entries(rows));
  Sorter sorter;
  {
    const nb::gil_scoped_release released;
    for (const Entries& entries : batch) sorter.add(entries);
  }
  return nb::make_tuple(forms_of(sorter), sorter.classes);
}

nb::tuple sort_tables(const nb::bytes& text, int64_t first_line) {
  const std::string_view content(text.c_str(), text.size());
  const TableSorter sorter = [&] {
    const nb::gil_scoped_release released;
    return TableSorter(content, first_line);
  }();
  return nb::make_tuple(forms_of(sorter), sorter.classes, to_bytes(sorter.lines),
                        to_bytes(sorter.starts), to_bytes(sorter.ends));
}

nb::object rows_of_form(const nb::bytes& form) {
  std::array<uint64_t, kMaxColumns + 1> words{};
  require(form.size() <= sizeof(words), "the form is too long");
  std::memcpy(words.data(), form.data(), form.size());
  require(words[0] > 0 && words[0] <= kMaxRows && form.size() >= 2 * sizeof(uint64_t),
          "this is no form");
  return make_rows(words[0], form.size() / sizeof(uint64_t) - 1,
                   [&](size_t i, size_t j) { return words[j + 1] >> kBitsPerSymbol * i & 15; });
}

}  // namespace

void bind_classes(nb::module_& module) {
  module.def("sort_rows", &sort_rows);
  module.def("sort_tables", &sort_tables);
  module.def("quick_form", &quick_form);
  module.def("rows_of_form", &rows_of_form);
}

}  // namespace canon
