//===- CallInputs.h - What goes into a call that can be carved --*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_PASSES_PROBES_CALLINPUTS_H
#define PMA_CLANG_PLUGIN_PASSES_PROBES_CALLINPUTS_H

#include "clang-plugin/passes/probes/Cells.h"
#include "llvm/ADT/SetVector.h"

namespace pma {

/// What decides the result of a function, besides what its callees read.
struct CallInputs {
  /// Its parameters first, and then the fields and globals that it names.
  llvm::SetVector<const clang::ValueDecl *> Variables;
  std::vector<const clang::ReturnStmt *> Returns;
  /// Where it names a field, as `x` or `this->x`.
  std::vector<const clang::MemberExpr *> Fields;
  /// Where it names a static member, which a copy outside the class cannot.
  std::vector<const clang::DeclRefExpr *> StaticMembers;
};

/// Nothing, if \p F takes or reaches anything but numbers, or has no result.
std::optional<CallInputs> inputsOf(const Index &Ix,
                                   const clang::FunctionDecl *F);

clang::QualType valueTypeOf(const clang::ValueDecl *D);
/// What \p V is, or if it is a pointer, what it points to.
clang::QualType numberTypeOf(const clang::ValueDecl *V);
/// How many numbers are logged for such a \p V.
size_t numbersIn(const clang::ValueDecl *V);
/// The cells of a field, a global, or a parameter that is a struct.
std::vector<Cell> stateOf(const Index &Ix, const clang::ValueDecl *V);
/// Whether \p V is a parameter through which a function may write.
bool isOutput(const clang::ValueDecl *V);

/// A `main` that calls \p F, with a mark in the place of each input. Those are
/// globals, which no optimizer takes for constants. A member function is copied
/// out of its class, so that no object has to be made.
std::string callerOf(const Index &Ix, const clang::FunctionDecl *F,
                     const CallInputs &In);

} // namespace pma

#endif
