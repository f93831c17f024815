// anneal SEED STEPS ROWS D...: looks for a plan of a UPB, and prints it as JSON if it finds one.
//
// A plan gives each row a symbol on each qubit, and gives each pair of rows that no qubit makes
// orthogonal to one of the larger parties. Their vectors are drawn in turn, modulo a prime, each
// orthogonal to its earlier neighbours and otherwise generic. The cost counts the pairs that this
// leaves unmet, and the ways in which hyperplanes, one for each party, cover all rows.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

constexpr int kMostRows = 32, kMostLevels = MOST_LEVELS;  // the compiler is given this
constexpr int64_t kPrime = 2147483647;
constexpr double kUnmetCost = 1.5, kHottest = 0.35, kCoolest = 0.08;

using Rows = uint32_t;
using Vector = std::array<int64_t, kMostLevels>;
using Vectors = std::array<Vector, kMostRows>;

static int height;
static std::mt19937_64 chance;

static int count(Rows rows) { return __builtin_popcount(rows); }

static int64_t overlap(const Vector& a, const Vector& b, int d) {
  int64_t sum = 0;
  for (int k = 0; k < d; k++) sum += a[k] * b[k] % kPrime;
  return sum % kPrime;
}

static Vector combined(int64_t x, const Vector& a, int64_t y, const Vector& b, int d) {
  Vector sum{};
  for (int k = 0; k < d; k++) sum[k] = (x * a[k] + y * b[k]) % kPrime;
  return sum;
}

struct Party {
  int d;
  std::vector<int> symbols;              // on a qubit. The mate of s is s ^ 1.
  std::array<Rows, kMostRows> wanted{};  // by row, those that it is to be orthogonal to
  std::array<Rows, kMostRows> met{};     // and those that it is orthogonal to
  std::vector<Rows> planes;              // the hyperplanes that hold over d - 1 rows
  std::vector<int> order;

  void draw() {
    planes.clear();
    met = {};
    d == 2 ? draw_qubit() : draw_vectors();
    std::sort(planes.begin(), planes.end(),
              [](Rows a, Rows b) { return std::pair(count(a), a) > std::pair(count(b), b); });
    planes.erase(std::unique(planes.begin(), planes.end()), planes.end());
  }

  void draw_qubit() {
    std::array<Rows, kMostRows> holders{};
    for (int i = 0; i < height; i++) holders[symbols[i]] |= Rows(1) << i;
    for (int i = 0; i < height; i++) met[i] = holders[symbols[i] ^ 1];
    for (Rows rows : holders)
      if (count(rows) > 1) planes.push_back(rows);
  }

  // The row with the fewest neighbours is drawn last, and so on backwards.
  void choose_order() {
    order.assign(height, 0);
    Rows left = (uint64_t(1) << height) - 1;
    for (int place = height; place--; left &= ~(Rows(1) << order[place]))
      for (int i = 0, fewest = height; i < height; i++)
        if (left >> i & 1 && count(wanted[i] & left) < fewest)
          fewest = count(wanted[i] & left), order[place] = i;
  }

  void draw_vectors() {
    choose_order();
    Vectors vectors{};
    for (int i : order) {
      std::vector<Vector> free(d);
      for (int k = 0; k < d; k++) free[k][k] = 1;
      for (int other = 0; other < height && free.size() > 1; other++)
        if (wanted[i] >> other & 1) keep_orthogonal(free, vectors[other]);
      for (const Vector& each : free)
        vectors[i] = combined(1, vectors[i], chance() % kPrime, each, d);
    }
    for (int i = 0; i < height; i++)
      for (int k = 0; k < height; k++) met[i] |= Rows(!overlap(vectors[i], vectors[k], d)) << k;
    find_planes(vectors, 0, d - 1, 0);
  }

  void keep_orthogonal(std::vector<Vector>& free, const Vector& to) const {
    const auto is_met = [&](const Vector& each) { return overlap(each, to, d) != 0; };
    const auto found = std::find_if(free.begin(), free.end(), is_met);
    if (found == free.end()) return;
    const Vector pivot = *found;
    free.erase(found);
    for (Vector& each : free)
      each = combined(overlap(pivot, to, d), each, -overlap(each, to, d), pivot, d);
  }

  // `rests` are the vectors modulo the span of the rows `inside`. Each span is reached once.
  void find_planes(const Vectors& rests, int from, int room, Rows inside) {
    if (!room || count(inside) == height) {
      if (count(inside) >= d) planes.push_back(inside);
      return;
    }
    Vectors next;
    for (int i = from; i + room <= height; i++) {
      if (inside >> i & 1) continue;
      int k = 0;
      while (!rests[i][k]) k++;
      Rows grown = inside;
      for (int other = 0; other < height; other++) {
        if (inside >> other & 1) continue;
        next[other] = combined(rests[i][k], rests[other], -rests[other][k], rests[i], room + 1);
        std::swap(next[other][k], next[other][room]);
        grown |= Rows(next[other] == Vector{}) << other;
      }
      if (__builtin_ctz(grown & ~inside) == i) find_planes(next, i + 1, room - 1, grown);
    }
  }
};

struct Plan {
  std::vector<Party> parties;
  std::vector<int> owners;  // of each pair of rows, in case no qubit meets it

  void redraw() {
    for (size_t j = 0; j < parties.size(); j++) {
      if (parties[j].d == 2) continue;
      std::array<Rows, kMostRows> wanted{};
      for (int i = 0; i < height; i++) {
        for (int k = 0; k < height; k++) wanted[i] |= Rows(k != i && size_t(owner(i, k)) == j) << k;
        for (const Party& other : parties) wanted[i] &= other.d == 2 ? ~other.met[i] : ~Rows(0);
      }
      if (wanted == parties[j].wanted && !parties[j].order.empty()) continue;
      parties[j].wanted = wanted;
      parties[j].draw();
    }
  }

  int& owner(int i, int k) { return owners[std::min(i, k) * height + std::max(i, k)]; }

  int larger_party() const {
    for (;;)
      if (const int j = chance() % parties.size(); parties[j].d > 2) return j;
  }

  void change() {
    const int i = chance() % height, k = chance() % height;
    if (Party& party = parties[chance() % parties.size()]; party.d == 2 && chance() % 2) {
      if (chance() % 2)
        std::swap(party.symbols[i], party.symbols[k]);
      else
        party.symbols[i] = chance() % 4 ? party.symbols[k] ^ (chance() % 2) : k;
      party.draw();
    } else if (chance() % 2) {
      owner(i, k) = larger_party();
    } else {
      std::swap(owner(i, k), owner(i, chance() % height));
    }
    redraw();
  }

  // A party may also take any d - 1 rows, which adds to `slack`. Rows to spare count for more.
  double ways(size_t j, Rows covered, int slack) const {
    const int spare = count(covered) + slack - height;
    if (j == parties.size()) return spare < 0 ? 0 : 1 << 2 * std::min(spare, 10);
    int reach = spare;
    for (size_t k = j + 1; k < parties.size(); k++)
      reach += parties[k].planes.empty() ? parties[k].d - 1 : count(parties[k].planes[0]);
    double total = ways(j + 1, covered, slack + parties[j].d - 1);
    for (Rows plane : parties[j].planes) {
      if (reach + count(plane) < 0) break;
      if (count(plane & ~covered) >= parties[j].d) total += ways(j + 1, covered | plane, slack);
    }
    return total;
  }

  double cost() const {
    int unmet = 0;
    for (int i = 0; i < height; i++) {
      Rows met = Rows(1) << i;
      for (const Party& party : parties) met |= party.met[i];
      unmet += height - count(met);
    }
    return kUnmetCost * unmet / 2 + std::log1p(ways(0, 0, 0));
  }

  // For each party, its rows in the order of drawing: each with its symbol, or with its neighbours.
  void print() const {
    for (const Party& party : parties)
      for (int k = 0; k < height; k++) {
        const int i = party.d == 2 ? k : party.order[k];
        const char* before = k ? "," : &party == &parties[0] ? "[[" : "],[";
        std::printf("%s[%d,%u]", before, i, party.d == 2 ? party.symbols[i] : party.met[i]);
      }
    std::puts("]]");
  }
};

int main(int argc, char** argv) {
  if (argc < 6) return std::fputs("usage: anneal SEED STEPS ROWS D...\n", stderr), 2;
  chance.seed(std::atoll(argv[1]));
  const int steps = std::atoi(argv[2]);
  height = std::atoi(argv[3]);
  Plan plan;
  for (int k = 4; k < argc; k++) {
    Party& party = plan.parties.emplace_back();
    party.d = std::atoi(argv[k]);
    if (party.d > kMostLevels || height >= kMostRows) return 1;
    for (int i = 0; party.d == 2 && i < height; i++) party.symbols.push_back(chance() % 4);
    if (party.d == 2) party.draw();
  }
  for (int k = 0; k < height * height; k++) plan.owners.push_back(plan.larger_party());
  plan.redraw();
  double cost = plan.cost();
  for (int step = 0; step < steps && cost > 0; step++) {
    Plan next = plan;
    next.change();
    const double heat = kHottest + (kCoolest - kHottest) * step / steps;
    const double allowed = cost - heat * std::log((chance() % 1000000 + 1) / 1e6);
    if (const double own = next.cost(); own <= allowed) plan = std::move(next), cost = own;
  }
  if (cost > 0) return 1;
  plan.print();
}
