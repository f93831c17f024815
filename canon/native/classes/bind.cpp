#include <cstring>

#include "bindings.hpp"
#include "classes/sorter.hpp"
#include "labelling/digest.hpp"
#include "labelling/refinement.hpp"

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

Sorter::Form to_form(nb::handle given) {
  const auto bytes = nb::cast<nb::bytes>(given);
  std::array<uint64_t, kMaxColumns + 1> words{};
  require(bytes.size() <= sizeof(words), "the form is too long");
  std::memcpy(words.data(), bytes.data(), bytes.size());
  require(words[0] > 0 && words[0] <= kMaxRows && bytes.size() >= 2 * sizeof(uint64_t),
          "this is no form");
  Sorter::Form form{{}, words[0], bytes.size() / sizeof(uint64_t) - 1};
  std::copy_n(words.begin() + 1, form.width, form.columns.begin());
  return form;
}

int symbol_at(const Sorter::Form& form, size_t i, size_t j) {
  return form.columns[j] >> kBitsPerSymbol * i & 15;
}

nb::object rows_of_form(const nb::bytes& bytes) {
  const Sorter::Form form = to_form(bytes);
  return make_rows(form.height, form.width,
                   [&](size_t i, size_t j) { return symbol_at(form, i, j); });
}

std::optional<Arrangement> arranged_if_plain(const Sorter::Form& form) {
  std::vector<Column> columns(form.width);
  for (size_t j = 0; j < form.width; j++) {
    columns[j].symbol.resize(form.height);
    for (size_t i = 0; i < form.height; i++) {
      columns[j].symbol[i] = symbol_at(form, i, j);
      columns[j].symbols = std::max(columns[j].symbols, (columns[j].symbol[i] | 1) + 1);
    }
  }
  const Reduction graph(Pattern(std::move(columns)));
  const auto order = refined_order(graph);
  return order ? std::optional(graph.arrange(*order)) : std::nullopt;
}

std::string certificate_of(const Arrangement& arranged) {
  return canon::certificate_of(arranged.row_order.size(), arranged.columns.size(), arranged.text());
}

nb::str to_str(std::string_view text) { return nb::str(text.data(), text.size()); }

nb::object certificate_of_form(const nb::bytes& form) {
  const auto arranged = arranged_if_plain(to_form(form));
  if (!arranged) return nb::none();
  return to_str(certificate_of(*arranged));
}

// A class, by its certificate and its canonical matrix. The first is empty if it needs nauty.
struct Spelling {
  std::string certificate;
  std::array<int, kMaxRows> rows;  // their numbers among the distinct rows
};

// Many rows are alike, and so are made only once.
std::vector<Spelling> spell(const std::vector<Sorter::Form>& forms, std::vector<uint64_t>& rows) {
  std::vector<Spelling> spelled(forms.size());
  std::unordered_map<uint64_t, int> numbers;
  for (size_t k = 0; k < forms.size(); k++) {
    const auto arranged = arranged_if_plain(forms[k]);
    if (!arranged) continue;
    spelled[k].certificate = certificate_of(*arranged);
    for (size_t i = 0; i < forms[k].height; i++) {
      uint64_t row = 1;  // and then its symbols
      for (const Column& column : arranged->columns) row = row << kBitsPerSymbol | column.symbol[i];
      const auto [place, is_new] = numbers.try_emplace(row, rows.size());
      if (is_new) rows.push_back(row);
      spelled[k].rows[i] = place->second;
    }
  }
  return spelled;
}

nb::tuple spell_forms(const nb::list& given) {
  std::vector<Sorter::Form> forms;
  for (const nb::handle each : given) forms.push_back(to_form(each));
  std::vector<uint64_t> distinct;
  const std::vector<Spelling> spelled = [&] {
    const nb::gil_scoped_release released;
    return spell(forms, distinct);
  }();
  std::vector<nb::object> rows;
  for (const uint64_t row : distinct) {
    const size_t last = (63 - __builtin_clzll(row)) / kBitsPerSymbol - 1;
    const auto symbol = [&](size_t j) {
      return nb::int_((row >> kBitsPerSymbol * (last - j) & 15) + 1);
    };
    rows.push_back(make_tuple(last + 1, symbol));
  }
  nb::list certificates, matrices;
  for (size_t k = 0; k < forms.size(); k++) {
    const size_t height = spelled[k].certificate.empty() ? 0 : forms[k].height;
    certificates.append(to_str(spelled[k].certificate));
    matrices.append(make_tuple(height, [&](size_t i) { return rows[spelled[k].rows[i]]; }));
  }
  return nb::make_tuple(certificates, matrices);
}

}  // namespace

void bind_classes(nb::module_& module) {
  module.def("sort_rows", &sort_rows);
  module.def("sort_tables", &sort_tables);
  module.def("quick_form", &quick_form);
  module.def("rows_of_form", &rows_of_form);
  module.def("certificate_of_form", &certificate_of_form);
  module.def("spell_forms", &spell_forms);
}

}  // namespace canon
