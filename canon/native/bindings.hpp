// What the bindings of all subjects share. Long computations release the GIL, and take it back only
// to ask `stop`.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "core/pattern.hpp"

namespace nb = nanobind;

namespace canon {

inline void require(bool condition, const char* demand) {
  if (!condition) throw nb::value_error(demand);
}

template <class Work>
auto watched(const nb::callable& stop, Work work) {
  const auto should_stop = [&stop] {
    const nb::gil_scoped_acquire gil;
    if (PyErr_CheckSignals()) throw nb::python_error();
    return nb::cast<bool>(stop());
  };
  const bool has_budget = !PyFunction_Check(stop.ptr()) && nb::hasattr(stop, "work");
  Watch watch(should_stop, has_budget ? nb::cast<int64_t>(stop.attr("work")) : INT64_MAX);
  const nb::gil_scoped_release released;
  return work(watch);
}

inline bool is_listed(nb::handle value) {
  return PyList_CheckExact(value.ptr()) || PyTuple_CheckExact(value.ptr());
}

inline Pattern to_pattern(const nb::tuple& rows) {
  require(rows.size() > 0 && nb::len(*rows.begin()) > 0, "the matrix is empty");
  const size_t width = nb::len(*rows.begin());
  std::vector<int64_t> entries;
  entries.reserve(rows.size() * width);
  for (const nb::handle row : rows) {
    require(nb::isinstance<nb::tuple>(row) && nb::len(row) == width, "rows must be equal tuples");
    for (const nb::handle entry : nb::borrow<nb::tuple>(row)) {
      entries.push_back(nb::cast<int64_t>(entry));
      require(entries.back() > 0, "symbols count from 1");
    }
  }
  return Pattern(entries, rows.size());
}

template <class Item>
nb::object make_tuple(size_t size, Item item) {
  nb::object tuple = nb::steal(PyTuple_New(size));
  if (!tuple.is_valid()) throw nb::python_error();
  for (size_t k = 0; k < size; k++) PyTuple_SET_ITEM(tuple.ptr(), k, item(k).release().ptr());
  return tuple;
}

template <class Symbol>
nb::object make_rows(size_t height, size_t width, Symbol symbol) {
  return make_tuple(height, [&](size_t i) {
    return make_tuple(width, [&](size_t j) { return nb::int_(symbol(i, j) + 1); });
  });
}

template <class Item>
nb::bytes to_bytes(const std::vector<Item>& items) {
  return nb::bytes(items.data(), items.size() * sizeof(Item));
}

void bind_core(nb::module_& module);
void bind_labelling(nb::module_& module);
void bind_classes(nb::module_& module);
void bind_vectors(nb::module_& module);
void bind_existence(nb::module_& module);
void bind_enumeration(nb::module_& module);

}  // namespace canon
