//===- Inliner.h - A function's code as it reads at a call ------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_PASSES_FUNCTIONS_INLINER_H
#define PMA_CLANG_PLUGIN_PASSES_FUNCTIONS_INLINER_H

#include "clang-plugin/passes/Pass.h"

namespace pma {

struct CallSite {
  /// The function as it is called, so perhaps an instantiation.
  const clang::FunctionDecl *Callee;
  std::vector<std::string> Arguments;
  /// What members are reached through, as `h.` or `p->`; empty for the
  /// caller's own object.
  std::string Object;
};

class Inliner {
public:
  explicit Inliner(const Index &Ix);

  /// Edits that make the code of \p F fit \p Site: its template parameters are
  /// bound, its members go through the object, and the arguments replace its
  /// parameters, but for those in \p Kept.
  Rewrite adapt(const clang::FunctionDecl *F, const CallSite &Site,
                const llvm::BitVector &Kept) const;

  /// The same for statements that move into \p Caller, where the locals of \p F
  /// must not clash. An argument that is not simple goes into a local, whose
  /// declaration is added to \p Prologue.
  Rewrite adaptStatements(const clang::FunctionDecl *F, const CallSite &Site,
                          Span Caller, std::string &Prologue) const;

  /// \p Text, which spells \p E, followed by `.` or `->`.
  std::string accessThrough(const clang::Expr *E,
                            const std::string &Text) const;

private:
  void bindTemplateParameters(const clang::FunctionDecl *F,
                              const CallSite &Site, Rewrite &R) const;
  void avoidClashes(const clang::FunctionDecl *F, Span Caller,
                    const llvm::BitVector &Copied, Rewrite &Body) const;

  const Index &Ix;
  /// The names of members that stand without an object.
  llvm::BitVector ThroughThis;
  llvm::DenseMap<const clang::DeclContext *,
                 std::vector<const clang::VarDecl *>>
      Locals;
  mutable FreshNames Fresh;
};

/// The statement that holds \p S, and the outermost one.
const clang::Stmt *statementAround(const Index &Ix, const clang::Stmt *S);
Span bodyAround(const Index &Ix, const clang::Stmt *S);

} // namespace pma

#endif
