//===- Options.h - How to search --------------------------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_CORE_OPTIONS_H
#define PMA_RUNTIME_SEARCH_CORE_OPTIONS_H

#include "runtime/support/Memory.h"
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

/// What `--without` can switch off, to measure what each is worth.
enum class Mechanism : uint8_t {
  Slicing,
  Cascade, // Only with AsChisel.
  Screen,
  Skipping,
  Yield,
  Grouping,
  Merging,
  Assuming,
  Forecast,
  HeadStart,
  CutOff,
  Growth,
  Mending,
  Path,
  Coverage,
  // The rest are those of built-in tests.
  Checkpoints,
  EarlyStop,
  Direct,
  Resident,
  Precompiled,
};
constexpr llvm::StringRef MechanismNames[] = {
    "slicing",     "cascade",    "screen",   "skipping", "yield",
    "grouping",    "merging",    "assuming", "forecast", "head-start",
    "cutoff",      "growth",     "mending",  "path",     "coverage",
    "checkpoints", "early-stop", "direct",   "resident", "precompiled"};

struct SearchOptions {
  Algorithm Search = Algorithm::Auto;
  /// Perturbs the ranks of the units, so each seed takes its own way.
  uint64_t Seed = 0;
  double Timeout = 300;
  /// If it has no size, a session takes that from the test of the original.
  MemoryLimit Memory;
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
  /// The test is known to want valid code, so the screen has the last word.
  bool ValidOnly = false;
  /// The list algorithms work as inside CHISEL: on one block at a time, after
  /// dead-code removal (Cascade), and with its checks of global (Slicing) and
  /// local (Screen) dependencies.
  bool AsChisel = false;
  /// Test what PMA skips in a list algorithm, only to count what would pass.
  bool AuditSkips = false;
  /// Start by deleting the code that the front end has not seen run.
  bool CoverageFirst = false;
  /// Deleted code takes the comments on it along.
  bool AttachComments = false;
  /// The observer wants to see what each test has printed.
  bool KeepsOutput = false;

  bool uses(Mechanism M) const { return !Disabled[size_t(M)]; }
};

} // namespace pma

#endif
