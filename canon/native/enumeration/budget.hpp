// Rule 1 for all earlier columns at once. The new column must end with no more private pairs than
// any earlier one. So each earlier column has its private pairs to spend, and pays one for each
// pair that the new column gains, and one for each of its own that the new column takes away.
//
// The accounts are the bytes of one integer, and each holds kZero plus its balance. A column of 13
// rows makes at most 6 * 7 = 42 pairs orthogonal. So a byte starts at no more than 128 + 42, and
// one payment is at most 42 + 42. A payment is only ever made from a solvent budget, so no byte
// falls below 128 - 84, and none borrows from its neighbour.
#pragma once

#include "enumeration/covers.hpp"

namespace canon {

class Budget {
 public:
  static Budget zero_balances() { return Budget(kOnes * kZero); }
  Budget() = default;  // a payment of nothing

  void add(int column, int amount) { bytes_ += Bytes(amount) << 8 * column; }
  void add_to_first(int columns, int amount) {
    bytes_ += (kOnes & ((Bytes{1} << 8 * columns) - 1)) * amount;
  }

  Budget operator-(Budget payment) const { return Budget(bytes_ - payment.bytes_); }
  bool is_solvent() const { return (bytes_ & kOnes * kZero) == kOnes * kZero; }

 private:
  __extension__ using Bytes = unsigned __int128;
  static constexpr Bytes kOnes = ~Bytes{0} / 255;  // 1 in every byte
  static constexpr int kZero = 128;                // the top bit, which clears on an overdraft
  static_assert(kMaxColumns < sizeof(Bytes), "each column needs a byte");
  static_assert(2 * kMostPairsOfAColumn < kZero, "a payment must not reach the next byte");

  explicit Budget(Bytes bytes) : bytes_(bytes) {}
  Bytes bytes_ = 0;
};

}  // namespace canon
