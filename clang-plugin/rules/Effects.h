//===- Effects.h - What code reads and writes -------------------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_RULES_EFFECTS_H
#define PMA_CLANG_PLUGIN_RULES_EFFECTS_H

#include "clang-plugin/rules/Places.h"
#include <map>
#include <set>

namespace pma {

/// Only those on variables that outlive a call, and on the world outside.
struct Effects {
  std::set<const clang::VarDecl *> Reads, Writes;
  bool Prints = false;

  void add(const Effects &Other);
  bool conflictsWith(const Effects &Other) const;
};

/// The lvalue that \p S itself stores to; or null.
const clang::Expr *targetOf(const clang::Stmt *S);

class EffectFinder {
public:
  explicit EffectFinder(const Places &Known) : Known(Known) {}
  /// With those of the functions that it calls by name.
  const Effects &of(const clang::Stmt *S);

private:
  const Places &Known;
  std::map<const clang::Stmt *, Effects> Found;
};

} // namespace pma

#endif
