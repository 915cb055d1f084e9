//===- Index.h - One walk of the AST, for all passes ------------*- C++ -*-===//
//
//   AST -> Index (what is written, where, and what refers to what)
//       -> passes -> UnitSink -> units
//
// Only code in the program's own files is indexed. What templates were
// instantiated with is mapped back to the tokens of their patterns. A place
// that has no tokens of its own, as inside a macro, is NoToken or an empty
// span.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_INDEX_INDEX_H
#define PMA_CLANG_PLUGIN_INDEX_INDEX_H

#include "clang-plugin/index/ClangAST.h"
#include "runtime/text/Tokens.h"
#include <any>
#include <functional>

namespace pma {

/// Where a file of the translation unit starts in the program, if it is a part.
using FileLocator = std::function<std::optional<uint32_t>(clang::FileID)>;

struct Reference {
  enum Origin : uint8_t {
    Written,
    /// From an instantiation, or code that the compiler supplies.
    Implied,
    /// One of the things that a dependent name may mean.
    Possible
  };
  /// The name, or the macro that expands to it.
  TokenIndex At;
  Origin From;
  /// As Clang has it, so perhaps an instantiation.
  const clang::NamedDecl *Target;
  /// Null in a type.
  const clang::Expr *E;
};

class Index {
public:
  /// Without \p Detailed, only what the coarse passes read is kept.
  Index(clang::ASTContext &Ctx, const Tokens &Toks, FileLocator Locate,
        bool Detailed);

  clang::ASTContext &Ctx;
  const Tokens &Toks;
  bool isCXX() const { return Ctx.getLangOpts().CPlusPlus; }

  /// Written nodes, outer ones first.
  std::vector<const clang::Decl *> Decls;
  std::vector<const clang::Stmt *> Stmts;
  std::vector<clang::TypeLoc> Types;
  /// Declarations that templates were instantiated to.
  std::vector<const clang::NamedDecl *> Instances;
  std::vector<Reference> References;
  /// Templates whose arguments are deduced somewhere from an initializer.
  llvm::DenseSet<const clang::TemplateDecl *> Deduced;

  /// The written nodes of a kind. They are listed once, so a pass may ask for
  /// each of its own nodes.
  template <typename T> llvm::ArrayRef<const T *> all() const {
    static const char Kind = 0;
    std::any &Listed = ByKind[&Kind];
    if (!Listed.has_value()) {
      if constexpr (std::is_base_of_v<clang::Decl, T>)
        Listed = only<T>(Decls);
      else
        Listed = only<T>(Stmts);
    }
    return std::any_cast<std::vector<const T *> &>(Listed);
  }

  /// The tokens of each file of the program that this translation unit read.
  std::vector<Span> files() const;
  /// The token at \p Loc, or the macro whose expansion holds it.
  TokenIndex tokenAt(clang::SourceLocation Loc) const;
  Span spanOf(clang::SourceRange Range) const;
  Span spanOf(const clang::Stmt *S) const {
    return S ? spanOf(S->getSourceRange()) : Span();
  }
  /// The token that spells the name of \p D.
  TokenIndex nameOf(const clang::NamedDecl *D) const;

  /// The nearest written statement or expression around \p S.
  const clang::Stmt *parentOf(const clang::Stmt *S) const;
  /// The very next node around \p S, such as an implicit conversion.
  const clang::Stmt *wrapperOf(const clang::Stmt *S) const {
    return Parents.lookup(S);
  }

  /// The written declaration that \p D is or was made from. Of a template, the
  /// class, function, variable or alias that it describes.
  const clang::NamedDecl *patternOf(const clang::NamedDecl *D) const;
  /// One reference for each token that names \p D or a redeclaration.
  llvm::ArrayRef<Reference> referencesTo(const clang::NamedDecl *D) const;
  /// The calls of \p F, one for each place: as written, or from an
  /// instantiation.
  llvm::ArrayRef<const clang::CallExpr *>
  callsOf(const clang::FunctionDecl *F) const;
  /// The written expression that \p E is, or was instantiated from; or null.
  const clang::Expr *writtenAs(const clang::Expr *E) const;
  /// The places in \p S that name a template's parameter, in order.
  llvm::ArrayRef<Reference> parametersIn(Span S) const;
  /// The written specializations of a class template.
  llvm::ArrayRef<const clang::NamedDecl *>
  specializationsOf(const clang::NamedDecl *Template) const;
  /// What the dependent type or expression at \p S became in instantiations.
  llvm::ArrayRef<clang::QualType> typesAt(Span S) const;
  llvm::ArrayRef<const clang::Expr *> valuesAt(Span S) const;

private:
  friend class Indexer;
  template <typename T, typename List>
  static std::vector<const T *> only(const List &Nodes) {
    std::vector<const T *> Found;
    for (const auto *Node : Nodes)
      if (const auto *Wanted = llvm::dyn_cast<T>(Node))
        Found.push_back(Wanted);
    return Found;
  }
  template <typename T>
  using BySpan =
      llvm::DenseMap<std::pair<uint32_t, uint32_t>, llvm::SmallVector<T, 2>>;

  std::optional<uint32_t> offsetOf(clang::SourceLocation FileLoc) const;
  void groupReferences();
  void groupTemplates();
  void groupCalls();

  FileLocator Locate;
  mutable llvm::DenseMap<const void *, std::any> ByKind;
  mutable llvm::DenseMap<clang::FileID, std::optional<uint32_t>> Bases;
  llvm::DenseMap<const clang::Stmt *, const clang::Stmt *> Parents;
  llvm::DenseMap<TokenIndex, const clang::NamedDecl *> DeclaredAt;
  llvm::DenseMap<const clang::Decl *, std::vector<Reference>> Grouped;
  std::vector<Reference> ParameterMentions;
  std::vector<const clang::CallExpr *> AllCalls;
  llvm::DenseMap<const clang::Decl *, std::vector<const clang::CallExpr *>>
      Calls;
  llvm::DenseMap<const clang::Decl *, std::vector<const clang::NamedDecl *>>
      Specializations;
  llvm::DenseMap<std::pair<uint32_t, uint32_t>, const clang::Expr *> Written;
  BySpan<clang::QualType> ResolvedTypes;
  BySpan<const clang::Expr *> ResolvedValues;
};

/// Whether \p S has no tokens besides those of its child.
bool isImplicit(const clang::Stmt *S);

/// Fills \p Ix. This is the only AST visitor.
void walkAST(Index &Ix, bool Detailed);

} // namespace pma

#endif
