//===- Places.h - What pointers are known to point to -----------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_RULES_PLACES_H
#define PMA_CLANG_PLUGIN_RULES_PLACES_H

#include "clang-plugin/index/Index.h"

namespace pma {

struct Place {
  const clang::VarDecl *Object;
  /// In bytes from its start.
  int64_t Offset;
  /// The member or array that a pointer to this place must stay in.
  int64_t Low, High;
};

class Places {
public:
  explicit Places(const Index &Ix) : Ix(Ix) {}

  std::optional<Place> ofLValue(const clang::Expr *E) const;
  std::optional<Place> ofPointee(const clang::Expr *E) const;
  /// 0 if the type has no fixed size.
  int64_t sizeOf(clang::QualType Type) const;

private:
  /// The expression that gives the variable \p E its only value; or null.
  const clang::Expr *onlyValueOf(const clang::Expr *E) const;
  std::optional<int64_t> integerOf(const clang::Expr *E) const;
  std::optional<Place> stepped(const clang::Expr *Pointer,
                               const clang::Expr *Count, int Sign) const;

  const Index &Ix;
  /// Variables can be defined by each other, so only so many are followed.
  mutable unsigned Depth = 0;
  static constexpr unsigned MostDepth = 32;
};

} // namespace pma

#endif
