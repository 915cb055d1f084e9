//===- AST.h - Where the ASTs of Clang 19 to 22 differ ----------*- C++ -*-===//
//
// No file outside this folder asks for the version of LLVM.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_COMPAT_AST_H
#define PMA_COMPAT_AST_H

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/TypeLoc.h"
#include "llvm/Config/llvm-config.h"

namespace pma::compat {

#if LLVM_VERSION_MAJOR >= 22

/// What stands before `::`.
using Scope = clang::NestedNameSpecifier;

/// The namespace, or alias of one, that \p S ends in.
inline const clang::NamedDecl *namespaceOf(Scope S) {
  return S.getKind() == Scope::Kind::Namespace
             ? S.getAsNamespaceAndPrefix().Namespace
             : nullptr;
}
inline const clang::Type *typeOf(Scope S) {
  return S.getKind() == Scope::Kind::Type ? S.getAsType() : nullptr;
}
inline clang::QualType typeOf(const clang::ASTContext &Ctx,
                              const clang::RecordDecl *D) {
  return Ctx.getCanonicalTagType(D);
}
inline const clang::UsingShadowDecl *shadowOf(clang::UsingTypeLoc T) {
  return T.getDecl();
}

#else

using Scope = const clang::NestedNameSpecifier *;

inline const clang::NamedDecl *namespaceOf(Scope S) {
  if (S && S->getAsNamespaceAlias())
    return S->getAsNamespaceAlias();
  return S ? S->getAsNamespace() : nullptr;
}
inline const clang::Type *typeOf(Scope S) {
  return S ? S->getAsType() : nullptr;
}
inline clang::QualType typeOf(const clang::ASTContext &Ctx,
                              const clang::RecordDecl *D) {
  return Ctx.getRecordType(D);
}
inline const clang::UsingShadowDecl *shadowOf(clang::UsingTypeLoc T) {
  return T.getFoundDecl();
}

#endif

inline const clang::Expr *constraintOf(const clang::FunctionDecl *F) {
#if LLVM_VERSION_MAJOR >= 21
  return F->getTrailingRequiresClause().ConstraintExpr;
#else
  return F->getTrailingRequiresClause();
#endif
}

} // namespace pma::compat

#endif
