// The certificate of a canonical matrix, whose digest is SHA-256 as FIPS 180-4 defines it.
//
// Python's hashlib gives the same. For a batch it would be called once for each class, and hold up
// all threads meanwhile.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <string>

namespace canon {

class Sha256 {
 public:
  // The padding is appended to the message.
  static std::array<uint32_t, 8> of(std::string& message) {
    static const auto start = fractions<8>([](double p) { return std::sqrt(p); });
    const uint64_t bits = 8 * message.size();
    message += char(0x80);
    message.resize((message.size() + sizeof(bits) + kBlock - 1) / kBlock * kBlock);
    for (size_t k = 0; k < sizeof(bits); k++) message[message.size() - 1 - k] = char(bits >> 8 * k);
    auto state = start;
    for (size_t k = 0; k < message.size(); k += kBlock) absorb(state, &message[k]);
    return state;
  }

 private:
  static constexpr size_t kBlock = 64;  // bytes, and also the number of rounds

  // The first 32 bits behind the point, of a root of each of the first primes.
  template <size_t size, class Root>
  static std::array<uint32_t, size> fractions(Root root) {
    std::array<uint32_t, size> words;
    for (size_t k = 0, p = 2; k < size; p++) {
      size_t divisor = 2;
      while (p % divisor) divisor++;
      if (divisor == p) words[k++] = uint32_t(uint64_t(std::ldexp(root(p), 32)));
    }
    return words;
  }

  static uint32_t turn(uint32_t x, int n) { return x >> n | x << (32 - n); }

  static void absorb(std::array<uint32_t, 8>& state, const char* block) {
    static const auto constants = fractions<kBlock>([](double p) { return std::cbrt(p); });
    std::array<uint32_t, kBlock> w{};
    for (size_t k = 0; k < kBlock / 4; k++)
      for (size_t b = 0; b < 4; b++) w[k] |= uint32_t(uint8_t(block[4 * k + b])) << (24 - 8 * b);
    for (size_t t = 16; t < kBlock; t++) {
      const uint32_t x = w[t - 15], y = w[t - 2];
      w[t] = w[t - 16] + (turn(x, 7) ^ turn(x, 18) ^ x >> 3) + w[t - 7] +
             (turn(y, 17) ^ turn(y, 19) ^ y >> 10);
    }
    auto [a, b, c, d, e, f, g, h] = state;
#pragma GCC unroll 64
    for (size_t t = 0; t < kBlock; t++) {
      const uint32_t first =
          h + (turn(e, 6) ^ turn(e, 11) ^ turn(e, 25)) + ((e & f) ^ (~e & g)) + constants[t] + w[t];
      const uint32_t second =
          (turn(a, 2) ^ turn(a, 13) ^ turn(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      h = g, g = f, f = e, e = d + first, d = c, c = b, b = a, a = first + second;
    }
    const std::array<uint32_t, 8> result{a, b, c, d, e, f, g, h};
    for (size_t k = 0; k < state.size(); k++) state[k] += result[k];
  }
};

inline void append_certificate(std::string& out, size_t height, size_t width, std::string& text) {
  constexpr int kDigits = 32;
  const auto words = Sha256::of(text);
  out.append("uom1-").append(std::to_string(height)).append("x").append(std::to_string(width));
  out.append(kDigits + 1, '-');
  char* const digits = &out[out.size() - kDigits];
  for (int k = 0; k < kDigits; k++)
    digits[k] = "0123456789abcdef"[words[k / 8] >> (28 - k % 8 * 4) & 15];
}

}  // namespace canon
