//===- InlineAlias.cpp - Inlines typedefs, aliases and alias templates ----===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

namespace {

/// What a declarator has on either side of its name: `int (*` and `)[3]`.
struct Meaning {
  Span Before, After;
};

} // namespace

/// Cuts the type \p S, such as `int (*)[3]`, where a name would go.
static Meaning splitAtName(const Index &Ix, QualType Type, Span S) {
  const Tokens &Toks = Ix.Toks;
  while (!Type->getPointeeType().isNull())
    Type = Type->getPointeeType();
  if (!Type->isArrayType() && !Type->isFunctionType())
    return {S, {}};
  for (TokenIndex I = S.Begin; I < S.End; I = Toks.skip(I)) {
    if (TokenIndex Close = Toks.closingAngle(I); Close < S.End) {
      I = Close;
    } else if (Toks.isAny(I, {"(", "["}) && Toks[I - 1] != "decltype") {
      bool Groups = Toks[I] == "(" &&
                    Toks.isAny(Toks.partner(I) - 1, {"*", "&", "&&"}) &&
                    Toks.isAny(Toks.skip(I), {"(", "["});
      TokenIndex Name = Groups ? Toks.partner(I) : I;
      return {{S.Begin, Name}, {Name, S.End}};
    }
  }
  return {S, {}};
}

/// Puts \p After behind the declarator that starts at \p Start.
static void closeDeclarator(const Index &Ix, TokenIndex Start, StringRef After,
                            Rewrite &R) {
  const Tokens &Toks = Ix.Toks;
  TokenIndex End = Start;
  bool IsPointer = false;
  for (; Toks.isAny(End, {"*", "&", "&&", "const"}); ++End)
    IsPointer |= Toks[End] != "const";
  End += Toks.isName(End);
  while (Toks.isAny(End, {"[", "("}) && Toks.opens(End))
    End = Toks.skip(End);
  // `*p[3]` would be an array of pointers.
  bool Groups = IsPointer && !After.starts_with(")");
  if (Groups)
    R.insertBefore(
        Toks.find({Start, End}, "const") == Start ? Start + 1 : Start, "(");
  R.insertAfter(End - 1, (Groups ? ")" : "") + After);
}

static Meaning meaningOf(const Index &Ix, const TypedefNameDecl *Alias) {
  TokenIndex Name = Ix.nameOf(Alias);
  Span Extent = extentOf(Ix, Alias);
  if (!Extent.contains(Name))
    return {};
  if (isa<TypeAliasDecl>(Alias))
    return splitAtName(
        Ix, Alias->getUnderlyingType(),
        {Ix.Toks.find({Name, Extent.End}, "=") + 1, Extent.End - 1});
  if (!declaratorOf(Ix, Alias).IsAlone)
    return {};
  return {{Ix.Toks.find(Extent, "typedef") + 1, Name},
          {Name + 1, Extent.End - 1}};
}

static void inlineAt(const Index &Ix, const TypedefNameDecl *Alias, Meaning M,
                     TokenIndex At, Rewrite &R) {
  Substitution Names;
  auto Bind = [&](const TemplateParameterList *Parameters, TokenIndex Open) {
    std::vector<Span> Arguments = listAt(Ix, Open).Items;
    for (auto &Entry : bindArguments(Ix, Parameters, Arguments))
      Names[Entry.first()] = Entry.second;
  };
  if (const auto *Owner = dyn_cast<CXXRecordDecl>(Alias->getDeclContext()))
    if (Owner->getDescribedClassTemplate() && Ix.Toks[At - 1] == "::")
      Bind(Owner->getDescribedTemplateParams(), Ix.Toks.openingAngle(At - 2));
  Span Place = qualifiedName(Ix, At);
  if (const TemplateParameterList *Parameters =
          Alias->getDescribedTemplateParams())
    Bind(Parameters, At + 1);
  else
    Place.End = At + 1;
  std::string Text = substituted(Ix, M.Before, Names);
  // In `typename T::type::x`, one `typename` serves.
  if (Ix.Toks[Place.End] == "::" && Ix.Toks[Place.Begin] == "typename" &&
      !StringRef(Text).starts_with("typename"))
    ++Place.Begin;
  R.replace(Place, Text);
  if (M.After)
    closeDeclarator(Ix, Place.End, substituted(Ix, M.After, Names), R);
}

void pma::findInlineAlias(const Index &Ix, UnitSink &Sink) {
  for (const TypedefNameDecl *Alias : Ix.all<TypedefNameDecl>()) {
    Meaning M = meaningOf(Ix, Alias);
    Span Extent = extentOf(Ix, Alias);
    if (!M.Before || M.Before.End > Ix.Toks.size())
      continue;
    if (TokenIndex Brace = Ix.Toks.find(M.Before, "{"); Brace != NoToken) {
      // `typedef struct { ... } T;` to `struct T { ... };`.
      Rewrite R = Sink.rewrite().remove({Extent.Begin, M.Before.Begin});
      R.remove(M.Before.End).removeIfAny({M.Before.Begin + 1, Brace});
      R.insertBefore(Brace, Alias->getName());
      if (!Ix.isCXX())
        for (const Reference &Use : Ix.referencesTo(Alias))
          R.insertBefore(Use.At, Ix.Toks[M.Before.Begin] + " ");
      Sink.add(R);
      continue;
    }
    if (isa<TypeAliasDecl>(Alias) && !Alias->getDescribedTemplate())
      Sink.add(Sink.rewrite()
                   .replace({Extent.Begin, M.Before.Begin}, "typedef ")
                   .insertAfter(M.Before.End - 1, " " + Alias->getName()));
    Rewrite Everywhere = Sink.rewrite().remove(Extent);
    ArrayRef<Reference> Uses = Ix.referencesTo(Alias);
    for (const Reference &Use : llvm::reverse(Uses)) {
      inlineAt(Ix, Alias, M, Use.At, Everywhere);
      Rewrite Here = Sink.rewrite();
      inlineAt(Ix, Alias, M, Use.At, Here);
      Span Place = qualifiedName(Ix, Use.At);
      if (Tokens::count(Here.preview(Place)) < Place.size())
        Sink.add(Here);
    }
    if (!Uses.empty())
      Sink.add(Everywhere);
  }
}
