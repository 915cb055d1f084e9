//===- Library.h - Names of the standard library ----------------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_PASSES_LIBRARY_LIBRARY_H
#define PMA_CLANG_PLUGIN_PASSES_LIBRARY_LIBRARY_H

#include "clang-plugin/passes/Pass.h"

namespace pma {

/// The name of \p D if it is declared in `std`, and otherwise nothing.
inline llvm::StringRef standardNameOf(const clang::NamedDecl *D) {
  return D && D->getIdentifier() && D->isInStdNamespace() ? D->getName() : "";
}

/// The same for the class that \p Type is or refers to.
inline llvm::StringRef standardNameOf(clang::QualType Type) {
  return standardNameOf(Type.isNull()
                            ? nullptr
                            : Type.getNonReferenceType()->getAsCXXRecordDecl());
}

/// The call of a named member function on \p Object, if that is how it is used.
inline const clang::CXXMemberCallExpr *memberCallOn(const Index &Ix,
                                                    const clang::Expr *Object) {
  const auto *Member =
      llvm::dyn_cast_or_null<clang::MemberExpr>(userOf(Ix, Object));
  const auto *Call =
      Member
          ? llvm::dyn_cast_or_null<clang::CXXMemberCallExpr>(userOf(Ix, Member))
          : nullptr;
  return Call && Call->getMethodDecl() && Call->getMethodDecl()->getIdentifier()
             ? Call
             : nullptr;
}

/// Makes an array of one element of each std::map.
void shrinkMaps(const Index &Ix, UnitSink &Sink);

/// The text of \p E, fit to stand before `.` or `[`, or to be any operand.
inline std::string primaryTextOf(const Index &Ix, const clang::Expr *E) {
  const std::string Text = Ix.Toks.text(Ix.spanOf(E)).str();
  return isPrimary(E) ? Text : "(" + Text + ")";
}

} // namespace pma

#endif
