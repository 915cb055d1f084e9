//===- JoinDeclarations.cpp - Variables declared together -----------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// Whether \p V would start with the same value, or a harmless one, as a
/// global.
static bool startsAsZero(const Index &Ix, Declarator Parts) {
  return !Parts.Initializer ||
         Ix.Toks.text({Parts.Initializer.Begin + 1, Parts.Initializer.End}) ==
             "0" ||
         Ix.Toks[Parts.Initializer.End - 2] == "{";
}

void pma::findJoinDeclarations(const Index &Ix, UnitSink &Sink) {
  struct Host {
    const DeclContext *Scope;
    Declarator Parts;
    Span Extent;
  };
  std::vector<Host> Hosts;
  for (const DeclaratorDecl *D : Ix.all<DeclaratorDecl>()) {
    Declarator Parts;
    if (isa<VarDecl, FieldDecl>(D) && !isa<ParmVarDecl>(D) &&
        !D->getDescribedTemplate())
      Parts = declaratorOf(Ix, D);
    Span Extent = extentOf(Ix, D);
    if (!Parts || Ix.Toks[Extent.End - 1] != ";")
      continue;
    Span Moved{Parts.Whole.Begin, Extent.End - 1};
    bool Joined = false;
    for (const Host &H : Hosts) {
      if (Parts.Whole.Begin != Parts.Specifiers.End ||
          Ix.Toks.text(H.Parts.Specifiers) != Ix.Toks.text(Parts.Specifiers))
        continue;
      bool Neighbours =
          H.Extent.End == Extent.Begin ||
          (H.Scope == D->getDeclContext() && !H.Scope->isFunctionOrMethod());
      if (!Neighbours && !(H.Scope->isFileContext() && isa<VarDecl>(D) &&
                           startsAsZero(Ix, Parts)))
        continue;
      Rewrite R = Sink.rewrite();
      R.remove({Extent.Begin, Extent.End - (Ix.Toks[Extent.Begin - 1] == "(")});
      Sink.add(R.insertBefore(H.Extent.End - 1, ", " + Ix.Toks.text(Moved)));
      Joined = true;
      break;
    }
    // `struct S { ... }; struct S s;` to `struct S { ... } s;`.
    const TagDecl *Tag =
        D->getType()->getBaseElementTypeUnsafe()->getAsTagDecl();
    if (Span Type = Tag ? extentOf(Ix, Tag) : Span();
        Type && Type.End <= Extent.Begin && Ix.Toks[Type.End - 2] == "}" &&
        Parts.IsAlone && isa<VarDecl>(D))
      Sink.add(Sink.rewrite().remove(Extent).insertBefore(
          Type.End - 1, " " + Ix.Toks.text(Moved)));
    if (!Joined || !D->getDeclContext()->isFileContext())
      Hosts.push_back({D->getDeclContext(), Parts, Extent});
  }
}
