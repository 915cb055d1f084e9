//===- Types.cpp - Simpler types ------------------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static void simplify(const Index &Ix, TypeLoc T, UnitSink &Sink) {
  Span S = Ix.spanOf(T.getSourceRange());
  if (!S || Ix.Toks.find(S, "{") != NoToken)
    return;
  bool IsScope = Ix.Toks[S.End] == "::";
  bool IsBase = Ix.Toks.isAny(S.Begin - 1, {":", "public", "protected",
                                            "private", "virtual"}) &&
                Ix.Toks.isAny(S.End, {"{", ","});
  if (!IsScope && !IsBase && Ix.Toks.text(S) != "void" &&
      !T.getType()->containsUnexpandedParameterPack() &&
      !T.getAs<PackExpansionTypeLoc>())
    Sink.replace(S, "int");
  if (T.getAs<BuiltinTypeLoc>())
    return;
  auto Offer = [&](QualType Type) {
    if (std::string Text = spell(Ix, Type);
        !Text.empty() && Tokens::count(Text) < S.size())
      Sink.replace(S, Text);
  };
  Offer(T.getType());
  for (QualType Resolved : Ix.typesAt(S))
    Offer(Resolved);
  if (T.getType()->isDependentType() && S.size() > 1)
    for (TypeLoc Inner : Ix.Types)
      if (Span Name = Inner.getAs<TemplateTypeParmTypeLoc>()
                          ? Ix.spanOf(Inner.getSourceRange())
                          : Span();
          S.contains(Name))
        Sink.keepOnly(S, Name);
  // Most traits give back one of their arguments.
  for (TokenIndex I = S.Begin; I < S.End; I = Ix.Toks.skip(I))
    if (List Arguments = listAt(Ix, I); Ix.Toks[I] == "<" && Arguments.Whole) {
      for (Span Argument : Arguments.Items)
        if (!Ix.Toks.isNumber(Argument.Begin))
          Sink.keepOnly(S, Argument);
      I = Arguments.Whole.End - 1;
    }
}

void pma::findSimpleTypes(const Index &Ix, UnitSink &Sink) {
  for (TypeLoc T : Ix.Types) {
    if (T.getAs<QualifiedTypeLoc>() || T.getAs<FunctionTypeLoc>() ||
        T.getAs<ArrayTypeLoc>() || T.getAs<ParenTypeLoc>() ||
        T.getAs<PointerTypeLoc>() || T.getAs<ReferenceTypeLoc>() ||
        T.getAs<AttributedTypeLoc>() || T.getAs<AdjustedTypeLoc>())
      continue;
    // The name inside `struct S` or `N::S` is no type of its own.
    if (!Ix.Toks.isAny(Ix.tokenAt(T.getBeginLoc()) - 1,
                       {"::", "struct", "union", "enum", "class", "template"}))
      simplify(Ix, T, Sink);
  }
}

static void replaceType(const Index &Ix, const TagDecl *Gone, StringRef Text,
                        bool KeepArguments, UnitSink &Sink) {
  Rewrite R = Sink.rewrite();
  removeEntity(Ix, Gone, R);
  for (const Reference &Use : Ix.referencesTo(Gone)) {
    Span Place = qualifiedName(Ix, Use.At);
    R.replace({Place.Begin, KeepArguments ? Use.At + 1 : Place.End}, Text);
  }
  Sink.add(R);
}

void pma::findMergedTypes(const Index &Ix, UnitSink &Sink) {
  constexpr size_t MaxChoices = 2;
  std::vector<const TagDecl *> Tags;
  for (const TagDecl *Tag : Ix.all<TagDecl>())
    if (Ix.nameOf(Tag) != NoToken && Tag == Tag->getMostRecentDecl() &&
        !Tag->isEmbeddedInDeclarator() &&
        !isa<ClassTemplateSpecializationDecl>(Tag))
      Tags.push_back(Tag);
  for (const TagDecl *Gone : Tags) {
    ArrayRef<Reference> Uses = Ix.referencesTo(Gone);
    if (Uses.empty())
      continue;
    replaceType(Ix, Gone, "int", /*KeepArguments=*/false, Sink);
    bool IsTemplate = Gone->getDescribedTemplate();
    size_t Count = 0;
    for (const TagDecl *Kept : llvm::reverse(Tags)) {
      if (Kept == Gone || !isa<RecordDecl>(Kept) || !isa<RecordDecl>(Gone) ||
          Ix.nameOf(Kept) > Uses.back().At ||
          (Kept->getDescribedTemplate() && !IsTemplate))
        continue;
      std::string Name =
          Ix.isCXX() ? Kept->getName().str()
                     : (Kept->getKindName() + " " + Kept->getName()).str();
      replaceType(Ix, Gone, Name, Kept->getDescribedTemplate(), Sink);
      if (++Count == MaxChoices)
        break;
    }
  }
}
