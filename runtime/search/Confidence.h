//===- Confidence.h - PMA's confidence function -----------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_CONFIDENCE_H
#define PMA_RUNTIME_SEARCH_CONFIDENCE_H

#include <algorithm>
#include <cmath>
#include <random>

namespace pma {

/// C(M) of Tao and Xue.
inline double confidenceAt(double M) { return 1 / (1 + std::exp(-M)); }

/// Draws from U(0,1), the same on every platform.
class Draws {
public:
  explicit Draws(uint64_t Seed) : Engine(Seed) {}
  double operator()() { return double(Engine() >> 11) * 0x1p-53; }

private:
  std::mt19937_64 Engine;
};

/// Trust in a prediction of failure. M is bounded, so that it can always fall,
/// and each step is as large as the surprise, so that C(M) tends to the rate at
/// which the prediction holds.
class Confidence {
public:
  explicit Confidence(double M = 1.5) : M(M) {}

  double value() const { return confidenceAt(M); }
  void observe(bool Held, double Rate = 1) {
    M = std::clamp(M + Rate * (double(Held) - value()), -Bound, Bound);
  }

private:
  static constexpr double Bound = 5;
  double M;
};

} // namespace pma

#endif
