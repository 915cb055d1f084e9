//===- Draws.h - Random numbers from a seed ---------------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_CORE_DRAWS_H
#define PMA_RUNTIME_SEARCH_CORE_DRAWS_H

#include <random>

namespace pma {

/// Draws from U(0,1), the same on every platform.
class Draws {
public:
  explicit Draws(uint64_t Seed) : Engine(Seed) {}
  double operator()() { return double(Engine() >> 11) * 0x1p-53; }

private:
  std::mt19937_64 Engine;
};

} // namespace pma

#endif
