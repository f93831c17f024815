#include <cstring>

#include "bindings.hpp"
#include "enumeration/units.hpp"

namespace canon {

namespace {

Batch to_batch(const nb::bytes& bytes, int height, int width) {
  require(height > 0 && height <= kMaxRows && width > 0 && width <= kMaxColumns, "size too large");
  require(bytes.size() % (sizeof(uint64_t) * width) == 0, "the batch is cut short");
  Batch batch{width, std::vector<uint64_t>(bytes.size() / sizeof(uint64_t))};
  if (bytes.size()) std::memcpy(batch.words.data(), bytes.data(), bytes.size());
  return batch;
}

nb::bytes rows_unit(const nb::bytes& in, int m, int n, int from, int to, const nb::callable& stop,
                    unsigned rules_off) {
  const Batch batch = to_batch(in, m, n);
  require(0 < from && from < to && to <= m, "bad levels");
  const Goal goal{m, n, to, Rules{rules_off}};
  return to_bytes(watched(stop, [&](Watch& w) { return add_rows(batch, goal, from, w); }).words);
}

std::pair<nb::bytes, Tally> columns_unit(const nb::bytes& in, int m, int n, int from, int to,
                                         const nb::callable& stop, unsigned rules_off,
                                         bool guided) {
  const Batch batch = to_batch(in, m, n);
  require(m <= Covers::kMaxHeight, "too many rows");
  require(0 <= from && from < to && (to == n || to <= n - kFinishingColumns), "bad levels");
  const Goal goal{m, n, to, Rules{rules_off}};
  auto result = watched(stop, [&](Watch& w) { return add_columns(batch, goal, from, guided, w); });
  return {to_bytes(result.first.words), result.second};
}

nb::bytes shares_unit(const nb::bytes& in, int m, int n, int from, const nb::callable& stop) {
  const Batch batch = to_batch(in, m, n);
  require(n < m && m <= shares::kMaxHeight, "bad number of rows");
  require(0 <= from && from < n, "bad level");
  return to_bytes(watched(stop, [&](Watch& w) { return add_shares(batch, m, from, w); }).words);
}

nb::bytes halves_unit(const nb::bytes& in, int n, int step, const nb::callable& stop) {
  require(n > 0 && n < kMaxColumns && 0 <= step && step <= 2, "bad size or step");
  const Batch batch = to_batch(in, 1 << n, n);
  return to_bytes(watched(stop, [&](Watch& w) { return from_halves(batch, step, w); }).words);
}

}  // namespace

void bind_enumeration(nb::module_& module) {
  using nb::arg;
  module.attr("MAX_ROWS") = kMaxRows;
  module.attr("MAX_COLUMNS") = kMaxColumns;
  module.def("add_rows", &rows_unit, arg(), arg(), arg(), arg(), arg(), arg(),
             arg("rules_off") = 0);
  module.def("add_columns", &columns_unit, arg(), arg(), arg(), arg(), arg(), arg(),
             arg("rules_off") = 0, arg("guided") = false);
  module.def("add_shares", &shares_unit);
  module.def("from_halves", &halves_unit);
  module.def("label", [](const nb::bytes& in, int m, int n, const nb::callable& stop) {
    const Batch batch = to_batch(in, m, n);
    return to_bytes(watched(stop, [&](Watch& watch) { return label(batch, m, watch); }).words);
  });
  module.def("distinct", [](const nb::bytes& in, int n) {
    const Batch batch = to_batch(in, 1, n);
    const auto sorted = [&] {
      const nb::gil_scoped_release released;
      return batch.distinct();
    };
    return to_bytes(sorted().words);
  });
  module.def("unpack", [](const nb::bytes& in, int m, int n) {
    const Batch batch = to_batch(in, m, n);
    return make_tuple(batch.size(), [&](size_t k) {
      return make_rows(m, n,
                       [&](size_t i, size_t j) { return batch.words[k * n + j] >> 4 * i & 15; });
    });
  });
}

}  // namespace canon
