//===- Confidence.h - PMA's confidence function -----------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_CORE_CONFIDENCE_H
#define PMA_RUNTIME_SEARCH_CORE_CONFIDENCE_H

#include "runtime/search/core/Tuning.h"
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
  explicit Confidence(double M = tuning::FirstConfidence) : M(M) {}

  double value() const { return confidenceAt(M); }
  void observe(bool Held, double Rate = 1) {
    M = std::clamp(M + Rate * (double(Held) - value()), -tuning::MostConfidence,
                   tuning::MostConfidence);
  }

private:
  double M;
};

} // namespace pma

#endif
