//===- Options.h - How to search --------------------------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_OPTIONS_H
#define PMA_RUNTIME_SEARCH_OPTIONS_H

#include "runtime/units/Unit.h"

namespace pma {

enum class Algorithm : uint8_t {
  Auto,
  DDMin,
  PMA,
  Chisel,
  ChiselPMA,
  ProbDD,
  PMAProbDD
};
constexpr llvm::StringRef AlgorithmNames[] = {
    "auto", "ddmin", "pma", "chisel", "chisel-pma", "probdd", "pma-probdd"};

/// The parts of `auto` that can be switched off, to measure what each is worth.
enum class Mechanism : uint8_t {
  Slicing,
  Cascade,
  Screen,
  Skipping,
  Yield,
  Grouping,
  Merging,
  CutOff,
  Growth,
};
constexpr llvm::StringRef MechanismNames[] = {"slicing",  "cascade", "screen",
                                              "skipping", "yield",   "grouping",
                                              "merging",  "cutoff",  "growth"};

struct SearchOptions {
  Algorithm Search = Algorithm::Auto;
  uint64_t Seed = 0;
  double Timeout = 300;
  PassSet Passes = PassSet().set();
  std::bitset<std::size(MechanismNames)> Disabled;
  /// Count work instead of reading the clock.
  bool Deterministic = false;
  /// Sweep the guesses too, and follow growth further.
  bool Thorough = false;
  /// No one step may remove more bytes than this.
  size_t MaxImprovement = SIZE_MAX;
  /// Functions to leave exactly as they are.
  std::vector<std::string> Preserved;

  bool uses(Mechanism M) const { return !Disabled[size_t(M)]; }
};

} // namespace pma

#endif
