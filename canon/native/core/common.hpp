// What every hot loop shares: bit sets, a hash mixer, and a way to be interrupted.
//
// In all of the C++, symbols count from 0 and the mate of symbol s is s ^ 1.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <utility>

namespace canon {

inline int count(uint64_t set) { return __builtin_popcountll(set); }
inline int lowest(uint64_t set) { return __builtin_ctzll(set); }
inline uint64_t bit(int index) { return uint64_t{1} << index; }
inline uint64_t first_bits(int size) { return size == 64 ? ~uint64_t{0} : bit(size) - 1; }

// The members of a bit set in ascending order: `for (int i : Members(set))`.
class Members {
 public:
  explicit Members(uint64_t set) : set_(set) {}
  Members begin() const { return *this; }
  Members end() const { return Members(0); }
  int operator*() const { return lowest(set_); }
  void operator++() { set_ &= set_ - 1; }
  bool operator!=(const Members& other) const { return set_ != other.set_; }

 private:
  uint64_t set_;
};

inline uint32_t mix(uint32_t value) {
  value = (value + 0x7f4a7c15u) * 0x9e3779b1u;
  return (value ^ value >> 15) * 0x85ebca6bu;
}

struct Interrupted {};

// Asks `should_stop` about twenty times a second, and throws Interrupted once it says yes, or once
// a budget of work is spent.
class Watch {
 public:
  explicit Watch(std::function<bool()> should_stop, int64_t budget = INT64_MAX)
      : should_stop_(std::move(should_stop)), budget_(budget) {}

  // `work` is in units of about ten nanoseconds: the clock is too slow to read at every step.
  void tick(int64_t work = 1) {
    if ((credit_ -= work) > 0) return;
    if ((budget_ -= kWorkBetweenLooks - credit_) < 0) throw Interrupted{};
    credit_ = kWorkBetweenLooks;
    const auto now = Clock::now();
    if (now < next_question_) return;
    next_question_ = now + std::chrono::milliseconds(50);
    if (should_stop_()) throw Interrupted{};
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr int64_t kWorkBetweenLooks = 20'000;

  std::function<bool()> should_stop_;
  int64_t budget_;
  int64_t credit_ = kWorkBetweenLooks;
  Clock::time_point next_question_{};
};

}  // namespace canon
