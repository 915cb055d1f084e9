//===- Pass.h - What an AST pass sees ---------------------------*- C++ -*-===//
//
// A pass is a function from the index to units, listed in Passes.def. It knows
// nothing of search, files or threads. Its units should compile, but it need
// not be sure: the screen and the test come after it.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_PASSES_PASS_H
#define PMA_CLANG_PLUGIN_PASSES_PASS_H

#include "clang-plugin/index/Syntax.h"
#include "runtime/lexical/Names.h"
#include "runtime/units/UnitSink.h"
#include "llvm/ADT/StringMap.h"

namespace pma {

#define AST_PASS(Id, ...) void find##Id(const Index &Ix, UnitSink &Sink);
#include "runtime/units/Passes.def"

/// Whether \p D is an access specifier or a using-directive.
bool isClause(const clang::Decl *D);
/// Whether \p S matters only if something names what it declares.
bool isInert(const Index &Ix, const clang::Stmt *S);
/// Whether something that is no lvalue, and no function, could stand for \p E.
bool isPlainValue(const Index &Ix, const clang::Expr *E);
/// Whether \p E is evaluated as the program runs, and need not be a constant.
bool isComputed(const Index &Ix, const clang::Expr *E);
/// Those outside templates, but for static members.
std::vector<const clang::VarDecl *> namedVariables(const Index &Ix);
/// The tokens in the bodies of the functions that \p Allows.
llvm::BitVector
bodiesOf(const Index &Ix,
         llvm::function_ref<bool(const clang::FunctionDecl *)> Allows);
/// The same for those that can hold a probe; in C++11 constexpr ones cannot.
llvm::BitVector openToProbes(const Index &Ix);

/// Adds a unit for each declaration in \p Scope, but for clauses.
void removeChildren(const Index &Ix, const clang::Decl *Scope, UnitSink &Sink);
/// Removes one declaration of \p D, and leaves the others that share its line.
void removeDeclarator(const Index &Ix, const clang::NamedDecl *D, Rewrite &R);
/// Removes every declaration of \p D.
void removeEntity(const Index &Ix, const clang::NamedDecl *D, Rewrite &R);

/// Leaves only what the braces of \p Block hold, and keeps that exported.
void keepInterior(const Index &Ix, const clang::Decl *Block, Rewrite &R);
/// What a declaration must start with to be exported just as \p Neighbour is.
llvm::StringRef exportOf(const Index &Ix, Span Neighbour);

/// How a prototype would declare \p Parameter, which is of a K&R definition.
std::string declarationOf(const Index &Ix, const clang::ParmVarDecl *Parameter);
/// Makes a function of \p Method, and calls of the messages to it.
void freeMethod(const Index &Ix, const clang::ObjCMethodDecl *Method,
                UnitSink &Sink);

/// Removes the uses of \p Label by `asm goto`.
void removeFromAsm(const Index &Ix, const clang::LabelDecl *Label, Rewrite &R);

/// Removes from \p Member what a function can say only inside a class.
void stripMethod(const Index &Ix, const clang::Decl *Member, Rewrite &R);

/// \p Text, which spells \p Value, fit to stand in the place of \p Place.
std::string fitted(const Index &Ix, llvm::StringRef Text,
                   const clang::Expr *Value, const clang::Stmt *Place);

/// The last `return` of each constexpr function that has a value.
llvm::DenseSet<const clang::Stmt *> indispensableReturns(const Index &Ix);

/// The named members of \p Class that code outside it refers to.
std::vector<const clang::NamedDecl *>
membersUsedOutside(const Index &Ix, const clang::TagDecl *Class);

/// Replaces the body of \p F, which must have one, by the least that compiles.
Rewrite stubOf(const Index &Ix, const clang::FunctionDecl *F);

using Substitution = llvm::StringMap<std::string>;
/// The text of \p S with names replaced, except where they name members.
std::string substituted(const Index &Ix, Span S, const Substitution &Names);
/// Maps \p Parameters to \p Arguments, or to their defaults.
Substitution bindArguments(const Index &Ix,
                           const clang::TemplateParameterList *Parameters,
                           llvm::ArrayRef<Span> Arguments);

/// \p Type as it could be written anywhere, around \p Declarator; or nothing.
std::string spell(const Index &Ix, clang::QualType Type,
                  llvm::StringRef Declarator = "");

/// \p Argument as it could be written anywhere, or nothing. Of a pack, the
/// first.
std::string spell(const Index &Ix, const clang::TemplateArgument &Argument);

/// What a class or function template was instantiated with; or null.
const clang::TemplateArgumentList *
templateArgumentsOf(const clang::NamedDecl *Instance);

/// Whether the classes that make up \p Type are declared before \p Place.
bool isDeclaredAt(const Index &Ix, clang::QualType Type, TokenIndex Place);

/// `&f<int>`, for a function with a body; or nothing.
std::string addressOf(const Index &Ix, const clang::FunctionDecl *F);

/// The written elements of initializer lists that fill \p Field, with their
/// designators.
std::vector<Span> initializersOf(const Index &Ix,
                                 const clang::FieldDecl *Field);

/// Finds variables to use in the place of something else.
class Variables {
public:
  struct Entry {
    const clang::VarDecl *Variable;
    TokenIndex Name;
    Span Scope;
  };
  explicit Variables(const Index &Ix);
  /// The nearest few hundred that are declared before \p Place, in their order.
  llvm::ArrayRef<Entry> before(TokenIndex Place) const;

private:
  std::vector<Entry> All;
};

/// The tokens that tell overloads, or specializations, apart.
llvm::BitVector distinguishingTokens(const Index &Ix);

/// Whether \p S names a parameter of a template around it.
bool dependsOnOutside(const Index &Ix, Span S);

} // namespace pma

#endif
