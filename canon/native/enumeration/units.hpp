// One unit of an enumeration: partial matrices in, larger ones out, as flat arrays of words.
#pragma once

#include "enumeration/by_columns.hpp"
#include "enumeration/by_halves.hpp"
#include "enumeration/by_rows.hpp"
#include "enumeration/shares/systems.hpp"

namespace canon {

// Matrices of `width` columns, one after another, with a word for each column.
struct Batch {
  int width;
  std::vector<uint64_t> words;

  size_t size() const { return words.size() / width; }

  Packed operator[](size_t k) const {
    Packed packed{};
    std::copy_n(words.begin() + k * width, width, packed.begin());
    return packed;
  }

  // The same matrices in ascending order, each once. Each unit sorts its own output, which leaves
  // only a merge of runs for the one thread that joins the units.
  Batch distinct() const {
    const auto less = [this](const uint64_t* a, const uint64_t* b) {
      return std::lexicographical_compare(a, a + width, b, b + width);
    };
    std::vector<const uint64_t*> starts(size());
    std::vector<size_t> runs{0};
    for (size_t k = 0; k < starts.size(); k++) {
      starts[k] = words.data() + k * width;
      if (k && less(starts[k], starts[k - 1])) runs.push_back(k);
    }
    const auto run = [&](size_t r) {
      return r < runs.size() ? starts.begin() + runs[r] : starts.end();
    };
    for (size_t step = 1; step < runs.size(); step *= 2)
      for (size_t r = 0; r + step < runs.size(); r += 2 * step)
        std::inplace_merge(run(r), run(r + step), run(r + 2 * step), less);
    Batch result{width, {}};
    result.words.reserve(words.size());
    for (size_t k = 0; k < starts.size(); k++)
      if (k == 0 || less(starts[k - 1], starts[k]))
        result.words.insert(result.words.end(), starts[k], starts[k] + width);
    return result;
  }

  static Batch of(const PackedSet& matrices, int width) {
    Batch result{width, {}};
    result.words.reserve(matrices.size() * width);
    for (const Packed& packed : matrices)
      result.words.insert(result.words.end(), packed.begin(), packed.begin() + width);
    return result.distinct();
  }
};

inline Batch add_rows(const Batch& batch, const Goal& goal, int from, Watch& watch) {
  ByRows search(goal, watch);
  for (size_t k = 0; k < batch.size(); k++) search.grow(batch[k], from);
  return Batch::of(search.found(), batch.width);
}

inline std::pair<Batch, Tally> add_columns(const Batch& batch, const Goal& goal, int from,
                                           bool guided, Watch& watch) {
  ByColumns search(goal, watch);
  for (size_t k = 0; k < batch.size(); k++) search.grow(batch[k], from, guided);
  return {Batch::of(search.found(), batch.width), search.tally()};
}

// Systems of shares with `from` columns get one more. With the last column they get their mates.
inline Batch add_shares(const Batch& batch, int height, int from, Watch& watch) {
  const shares::Systems systems(height, batch.width, watch);
  PackedSet found;
  for (size_t k = 0; k < batch.size(); k++) {
    const shares::System parent(batch[k], height, from);
    from + 1 < batch.width ? systems.grow(parent, found) : systems.finish(parent, found);
  }
  return Batch::of(found, batch.width);
}

// The steps of ByHalves: 0 pairs, whatever the batch holds; 1 joins; 2 splits.
inline Batch from_halves(const Batch& batch, int step, Watch& watch) {
  const ByHalves halves(batch.width, watch);
  if (step == 0) return Batch::of(halves.pairs(), batch.width);
  PackedSet found;
  for (size_t k = 0; k < batch.size(); k++)
    step == 1 ? halves.join(batch[k], found) : halves.split(batch[k], found);
  return Batch::of(found, batch.width);
}

inline Batch label(const Batch& batch, int height, Watch& watch) {
  PackedSet forms;
  for (size_t k = 0; k < batch.size(); k++) {
    watch.tick(500);
    forms.insert(Labeller(SmallMatrix(batch[k], height, batch.width)).form());
  }
  return Batch::of(forms, batch.width);
}

}  // namespace canon
