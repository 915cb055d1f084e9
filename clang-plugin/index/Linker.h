//===- Linker.h - Draws the links between units -----------------*- C++ -*-===//
//
// In four steps, each in a file of its own: from references (Dependencies),
// from names that the AST does not resolve (LinkNames), from what a
// declaration needs unnamed (LinkDeclarations), and from code that Clang has
// not seen (LinkMasked).
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_INDEX_LINKER_H
#define PMA_CLANG_PLUGIN_INDEX_LINKER_H

#include "clang-plugin/index/Syntax.h"
#include "runtime/units/UnitSink.h"
#include "llvm/ADT/StringSet.h"

namespace pma {

class Linker {
public:
  Linker(const Index &Ix, UnitSink &Sink)
      : Ix(Ix), Toks(Ix.Toks), Sink(Sink), Resolved(Toks.size()),
        Overloaded(Toks.size()), InBody(Toks.size()) {}

  void run(llvm::ArrayRef<Span> Masks);

private:
  TokenIndex at(const clang::Decl *D) const {
    return Ix.tokenAt(D->getLocation());
  }
  TokenIndex bodyOf(const clang::FunctionDecl *F) const {
    return F->doesThisDeclarationHaveABody() && F->getBody()
               ? Ix.tokenAt(F->getBody()->getEndLoc())
               : NoToken;
  }
  bool isReferenced(const clang::NamedDecl *D) const {
    return Referenced.contains(Ix.patternOf(D)->getCanonicalDecl());
  }

  void survey();
  size_t linkReferences(llvm::ArrayRef<Reference> Rest);
  void linkReference(TokenIndex From, const clang::NamedDecl *Target);
  void linkDefinition(TokenIndex From, const clang::FunctionDecl *Callee);
  void linkNames();
  void linkUsingDirectives();
  const clang::CXXRecordDecl *classBehind(const clang::NamedDecl *Type) const;
  void linkConstructors(TokenIndex From, const clang::NamedDecl *Type);
  void mention(TokenIndex From, llvm::StringRef Name, bool InHole);
  void linkFriendClass(const clang::FriendDecl *Friend);
  void linkDeclaration(const clang::Decl *D);
  void linkRedeclaration(const clang::NamedDecl *D);
  void linkSpecialization(const clang::NamedDecl *D,
                          const clang::TemplateDecl *Primary);
  bool staysWithClass(const clang::Decl *D) const;
  void linkEvaluation(const clang::FunctionDecl *F);
  void linkMemberSpecialization(const clang::NamedDecl *D);
  void linkExplicitInstantiation(TokenIndex Keyword);
  bool hasMembersInUse(const clang::CXXRecordDecl *Class);
  void linkBases(const clang::CXXRecordDecl *Class);
  void linkDefaulted(const clang::CXXMethodDecl *Method);
  void linkInstance(const clang::NamedDecl *D);
  void linkMasked(Span Mask);

  const Index &Ix;
  const Tokens &Toks;
  UnitSink &Sink;
  llvm::BitVector Resolved, Overloaded, InBody;
  llvm::DenseSet<const clang::Decl *> Referenced, Targets;
  /// Classes whose deduction guides may be consulted.
  llvm::DenseSet<const clang::Decl *> Constructed;
  llvm::DenseSet<std::pair<TokenIndex, const clang::Decl *>> Linked;
  /// What each name could mean outside classes and functions.
  llvm::StringMap<llvm::SmallVector<const clang::NamedDecl *, 1>> Globals;
  llvm::StringMap<llvm::SmallVector<const clang::FieldDecl *, 1>> Fields;
  /// Names that only an instantiation can resolve, and that none could.
  llvm::StringSet<> DependentNames, NamesInHoles;
  llvm::StringSet<> Namespaces;
  llvm::DenseMap<const clang::Decl *, bool> MembersInUse;
};

} // namespace pma

#endif
