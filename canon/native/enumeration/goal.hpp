// What a unit of an enumeration is asked for.
#pragma once

namespace canon {

// The pruning rules, numbered as in docs/enumeration.md. They only save time, so the tests switch
// each off in turn and expect the same classes.
enum Rule {
  kFewestPrivatePairsLast = 1,
  kRoomForLaterColumns = 2,
  kRowStaysUncovered = 3,
  kUnmetRowsWithinReach = 4,
  kNoUnmetTriangle = 5,
  kLeastOfAnOrbit = 6,
  kOneDemand = 7,
  kMatesCanFollow = 8,
  kNoExcess = 9,
};

struct Rules {
  unsigned off = 0;  // bit k switches rule k off
  bool use(Rule rule) const { return !(off >> rule & 1); }
};

struct Goal {
  int height, width;  // of a finished matrix
  int target;         // the rows or columns at which this unit stops
  Rules rules;
};

}  // namespace canon
