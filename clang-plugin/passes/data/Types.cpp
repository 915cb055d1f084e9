//===- Types.cpp - Simpler types ------------------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

namespace {

struct TypeContext {
  ParameterMentions Mentions;
  llvm::BitVector Distinguishing;
  /// The token after each written type.
  llvm::DenseSet<TokenIndex> Ends;
};

} // namespace

static void simplify(const Index &Ix, const TypeContext &Around, TypeLoc T,
                     UnitSink &Sink) {
  Span S = Ix.spanOf(T.getSourceRange());
  if (!S || Ix.Toks.find(S, "{") != NoToken)
    return;
  bool IsScope = Ix.Toks[S.End] == "::";
  bool IsBase = Ix.Toks.isAny(S.Begin - 1, {":", "public", "protected",
                                            "private", "virtual"}) &&
                Ix.Toks.isAny(S.End, {"{", ","});
  bool IsPattern = T.getType()->containsUnexpandedParameterPack();
  if (!IsScope && !IsBase && Ix.Toks.text(S) != "void" && !IsPattern &&
      !(Around.Distinguishing[S.Begin] &&
        (S.size() == 1 || T.getAs<BuiltinTypeLoc>())) &&
      !T.getAs<PackExpansionTypeLoc>())
    Sink.replace(S, "int");
  if (T.getAs<BuiltinTypeLoc>() || T.getAs<PackExpansionTypeLoc>())
    return;
  auto Offer = [&](QualType Type) {
    if (std::string Text = spell(Ix, Type);
        !Text.empty() && Tokens::count(Text) < S.size() && !IsPattern &&
        (Type->isRecordType() || !(IsScope || IsBase)))
      Sink.replace(S, Text);
  };
  Offer(T.getType());
  for (QualType Resolved : Ix.typesAt(S))
    Offer(Resolved);
  // The shortest ways to stay dependent.
  for (const Reference &Name : Around.Mentions.in(S)) {
    if (S.size() == 1 || Name.Target->isParameterPack() != IsPattern)
      continue;
    if (isa<TemplateTypeParmDecl>(Name.Target))
      Sink.keepOnly(S, {Name.At, Name.At + 1});
    else if (isa<NonTypeTemplateParmDecl>(Name.Target) && !IsScope && !IsBase)
      Sink.replace(S, "decltype(" + Ix.Toks[Name.At] + ")");
  }
  // Most traits give back one of their arguments.
  for (TokenIndex I = S.Begin; I < S.End; I = Ix.Toks.skip(I))
    if (List Arguments = listAt(Ix, I); Ix.Toks[I] == "<" && Arguments.Whole) {
      for (Span Argument : Arguments.Items)
        if (Around.Ends.contains(Argument.End) &&
            Ix.Toks[Argument.End - 1] != "..." &&
            (!(IsScope || IsBase) || Ix.Toks.isName(Argument.Begin) ||
             Ix.Toks[Argument.Begin] == "typename"))
          Sink.keepOnly(S, Argument);
      I = Arguments.Whole.End - 1;
    }
}

void pma::findSimpleTypes(const Index &Ix, UnitSink &Sink) {
  TypeContext Around{ParameterMentions(Ix), distinguishingTokens(Ix)};
  for (TypeLoc T : Ix.Types)
    Around.Ends.insert(Ix.spanOf(T.getSourceRange()).End);
  for (TypeLoc T : Ix.Types) {
    if (T.getAs<QualifiedTypeLoc>() || T.getAs<FunctionTypeLoc>() ||
        T.getAs<ArrayTypeLoc>() || T.getAs<ParenTypeLoc>() ||
        T.getAs<PointerTypeLoc>() || T.getAs<ReferenceTypeLoc>() ||
        T.getAs<AttributedTypeLoc>() || T.getAs<AdjustedTypeLoc>())
      continue;
    // The name inside `struct S` or `N::S` is no type of its own.
    if (!Ix.Toks.isAny(Ix.tokenAt(T.getBeginLoc()) - 1,
                       {"::", "struct", "union", "enum", "class", "template"}))
      simplify(Ix, Around, T, Sink);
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
  llvm::DenseSet<const Decl *> Specialized;
  for (const auto *Special : Ix.all<ClassTemplateSpecializationDecl>())
    Specialized.insert(Special->getSpecializedTemplate()
                           ->getTemplatedDecl()
                           ->getCanonicalDecl());
  for (const TagDecl *Gone : Tags) {
    ArrayRef<Reference> Uses = Ix.referencesTo(Gone);
    if (Uses.empty() || Specialized.contains(Gone->getCanonicalDecl()))
      continue;
    auto IsScope = [&](const Reference &Use) {
      return !extentOf(Ix, Gone).contains(Use.At) &&
             Ix.Toks[qualifiedName(Ix, Use.At).End] == "::";
    };
    if (llvm::none_of(Uses, IsScope))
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
