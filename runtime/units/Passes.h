//===- Passes.h - What the search knows about passes ------------*- C++ -*-===//

#ifndef PMA_RUNTIME_UNITS_PASSES_H
#define PMA_RUNTIME_UNITS_PASSES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <bitset>
#include <cstdint>
#include <optional>

namespace pma {

enum class Pass : uint8_t {
#define PASS(Id, ...) Id,
#include "runtime/units/Passes.def"
};

constexpr size_t NumPasses = std::size({
#define PASS(Id, ...) Pass::Id,
#include "runtime/units/Passes.def"
});

using PassSet = std::bitset<NumPasses>;

/// When a pass joins the search. Finer units are many, and cost time to find.
enum Tier : uint8_t {
  Coarse,
  Medium,
  Fine,
  /// Saves a token or two, but makes other rewrites harder.
  Last,
  /// Applied once, to the result, whether or not it makes that smaller.
  Finish
};

enum PassTraits : uint16_t {
  Plain = 0,
  /// A piece of the program's tree that is alive only while something needs
  /// or uses it.
  OnDemand = 1,
  /// A piece of the program's tree that is alive as long as its parent is.
  Contained = 2,
  /// Its units may add tokens, to open the way for others.
  MayGrow = 4,
  /// Many long shots, each tried at most once. Only a thorough run has them in
  /// the final sweep.
  Guess = 8,
  /// Stands in for the AST passes.
  WithoutAST = 16,
  /// What it writes is a mere stand-in, so PMA takes its units for deletions.
  Erases = 32,
  /// No search asks for its units by tier: they need a run of the program, or a
  /// test that is known to allow them. Must come last among the AST passes.
  Untiered = 64,
  /// It lets go of what the statement around it keeps alive.
  Frees = 128,
  /// It lets go of what its first edit refers to.
  Unlinks = 256,
  /// The same, though the code means what it did.
  Resolves = 512,
  /// It keeps only the function around its first edit, and is offered only if
  /// the test's diagnostic points into that.
  OnPath = 1024,
};

struct PassInfo {
  Pass Id;
  llvm::StringRef Name;
  Tier Level;
  double Odds, Validity;
  unsigned Traits;
  llvm::StringRef Description;
  bool NeedsAST;

  bool has(unsigned Trait) const { return Traits & Trait; }
  bool isStructural() const { return has(OnDemand | Contained); }
};

llvm::ArrayRef<PassInfo> allPasses();
inline const PassInfo &infoOf(Pass P) { return allPasses()[size_t(P)]; }
std::optional<Pass> passNamed(llvm::StringRef Name);
/// Reads names separated by commas.
llvm::Expected<PassSet> parsePassList(llvm::StringRef Names);
/// The passes of \p Level and all coarser tiers, but for probes.
PassSet passesUpTo(Tier Level);

} // namespace pma

#endif
