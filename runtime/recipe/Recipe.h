//===- Recipe.h - A test script made of shell functions ---------*- C++ -*-===//

#ifndef PMA_RUNTIME_RECIPE_RECIPE_H
#define PMA_RUNTIME_RECIPE_RECIPE_H

#include "runtime/recipe/Signature.h"
#include <optional>

namespace pma {

/// A shell function. It returns 0 to accept, 1 if the candidate compiled but
/// lacks the property, and 2 if it did not compile.
struct Check {
  std::string Name, Comment, Body;
};

struct Recipe {
  /// Shell functions that the checks share.
  std::string Helpers;
  std::vector<Check> Checks;

  /// Runs the checks at the places \p Order gives, or else all as listed.
  std::string script(llvm::ArrayRef<size_t> Order = {}) const;
  /// A script that runs \p Commands where they can call the checks.
  std::string scriptWith(llvm::StringRef Commands) const;
};

/// What a script's exit status tells.
struct Rejection {
  size_t Check;
  bool Compiled;
};
std::optional<Rejection> decodeStatus(int Status);

/// Every file that we generate says this, but for a result.
constexpr llvm::StringRef GeneratedMark = "Written by pma-reduce";

// Single checks of runtime/check, printed as functions.
/// \p Command fails with \p Pieces in its output; with none, it crashes at all.
Check crashCheck(const Words &Command, const Signature &Pieces);
/// \p Command prints \p Text, whether or not it fails.
Check matchCheck(const Words &Command, llvm::StringRef Text);
Check hangCheck(const Words &Command, double Seconds);
Check acceptCheck(const Words &Command);

} // namespace pma

#endif
