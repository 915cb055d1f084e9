//===- Syntax.h - The tokens that belong to a node --------------*- C++ -*-===//
//
// Clang's ranges leave out semicolons, attributes and qualifiers. These
// functions find them again. Each returns an empty span if it cannot.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_INDEX_SYNTAX_H
#define PMA_CLANG_PLUGIN_INDEX_SYNTAX_H

#include "clang-plugin/index/Index.h"

namespace pma {

/// The whole declaration that holds \p D, with its template headers, its other
/// declarators and its `;`.
Span extentOf(const Index &Ix, const clang::Decl *D);
/// \p S with its `;`.
Span extentOf(const Index &Ix, const clang::Stmt *S);
/// The extent of the declaration at file or namespace scope around \p D.
Span outermostAround(const Index &Ix, const clang::Decl *D);

/// What the braces of a namespace, linkage block or class hold.
Span interiorOf(const Index &Ix, const clang::Decl *D);
/// The declarations written directly in \p Scope.
std::vector<const clang::Decl *> childrenOf(const clang::Decl *Scope);
/// The fragments of \p Area that lie outside \p Taken, which is sorted.
std::vector<Span> gapsBetween(const Index &Ix, Span Area,
                              llvm::ArrayRef<Span> Taken);
/// The text in \p Scope from which Clang made no declaration, in fragments.
std::vector<Span> gapsIn(const Index &Ix, const clang::Decl *Scope);

/// The parts of `static int *a = 0, b;`.
struct Declarator {
  /// `static int`
  Span Specifiers;
  /// `*a = 0`
  Span Whole;
  /// `= 0`
  Span Initializer;
  TokenIndex Name = NoToken;
  bool IsAlone = false;

  explicit operator bool() const { return bool(Whole); }
  /// `*a`
  Span bare() const { return {Whole.Begin, Whole.End - Initializer.size()}; }
};
Declarator declaratorOf(const Index &Ix, const clang::NamedDecl *D);

/// A list in brackets.
struct List {
  /// With the brackets; empty if there is no list.
  Span Whole;
  std::vector<Span> Items;
};
/// The list that the `(`, `{` or `<` at \p Open starts.
List listAt(const Index &Ix, TokenIndex Open);
List parametersOf(const Index &Ix, const clang::FunctionDecl *F);
/// Whether \p F is defined as `f(a) int a; {}`.
bool isOldStyle(const clang::FunctionDecl *F);
/// Whether \p D is a parameter with such a declaration after the parentheses.
bool isDeclaredApart(const Index &Ix, const clang::Decl *D);
/// The `<<<...>>>` of a kernel launch, if that starts at \p Open.
Span launchAt(const Index &Ix, TokenIndex Open);
/// The arguments of the call or construction that \p R is the callee of.
List argumentsOf(const Index &Ix, const Reference &R);

/// The value of \p Element, which may be `.a[1] = value`.
Span withoutDesignators(const Index &Ix, Span Element);

/// The name at \p Name with its template arguments, and with all that qualifies
/// it: scopes, `typename` and `struct`.
Span qualifiedName(const Index &Ix, TokenIndex Name);

/// Whether \p Type starts a list of bases, or of their initializers.
bool isBase(const Index &Ix, Span Type);

/// The call of which \p R names the callee.
const clang::Expr *callOf(const Index &Ix, const Reference &R);
/// The parent of \p E, past parentheses.
const clang::Stmt *userOf(const Index &Ix, const clang::Stmt *E);
/// Whether \p S stands where a statement does, so that its value is unused.
bool isStatement(const Index &Ix, const clang::Stmt *S);
/// Whether \p E is assigned to, stepped, or has its address taken.
bool isModified(const Index &Ix, const clang::Expr *E);
/// Whether \p E can be the operand of any operator without parentheses.
bool isPrimary(const clang::Expr *E);
/// Whether an operator could take apart what is put in the place of \p E.
bool isOperand(const Index &Ix, const clang::Stmt *E);

} // namespace pma

#endif
