//===- Types.cpp - Simpler types ------------------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

namespace {

struct TypeContext {
  llvm::BitVector Distinguishing;
  /// The first tokens of the types of things whose members are used.
  llvm::DenseSet<TokenIndex> HaveMembers;
  /// By the token after each written type, whether that may be a class.
  llvm::DenseMap<TokenIndex, bool> Ends;
};

} // namespace

static llvm::DenseSet<TokenIndex> typesWithMembers(const Index &Ix) {
  llvm::DenseSet<TokenIndex> Starts;
  for (const DeclaratorDecl *D : Ix.all<DeclaratorDecl>()) {
    auto IsObject = [&](const Reference &Use) {
      Span Call = isa<FunctionDecl>(D) ? argumentsOf(Ix, Use).Whole : Span();
      return Ix.Toks.isAny(Call ? Call.End : Use.At + 1, {".", "->"});
    };
    if (TokenIndex Start = Ix.tokenAt(D->getTypeSpecStartLoc());
        Start != NoToken && llvm::any_of(Ix.referencesTo(D), IsObject))
      Starts.insert(Start);
  }
  return Starts;
}

static void simplify(const Index &Ix, const TypeContext &Around, TypeLoc T,
                     UnitSink &Sink) {
  Span S = Ix.spanOf(T.getSourceRange());
  if (!S || Ix.Toks.find(S, "{") != NoToken)
    return;
  bool MustBeClass =
      Ix.Toks[S.End] == "::" || isBase(Ix, S) ||
      (Around.HaveMembers.contains(S.Begin) && !T.getType()->isPointerType());
  bool IsPattern = T.getType()->containsUnexpandedParameterPack();
  if (!MustBeClass && Ix.Toks.text(S) != "void" && !IsPattern &&
      !(Around.Distinguishing[S.Begin] &&
        (S.size() == 1 || T.getAs<BuiltinTypeLoc>())) &&
      !T.getAs<PackExpansionTypeLoc>())
    Sink.replace(S, "int");
  if (T.getAs<BuiltinTypeLoc>() || T.getAs<PackExpansionTypeLoc>())
    return;
  auto Offer = [&](QualType Type) {
    if (std::string Text = spell(Ix, Type);
        !Text.empty() && Tokens::count(Text) < S.size() && !IsPattern &&
        (Type->isRecordType() || !MustBeClass))
      Sink.replace(S, Text);
  };
  Offer(T.getType());
  for (QualType Resolved : Ix.typesAt(S))
    Offer(Resolved);
  // The shortest ways to stay dependent.
  for (const Reference &Name : Ix.parametersIn(S)) {
    if (S.size() == 1 || Name.Target->isParameterPack() != IsPattern)
      continue;
    if (isa<TemplateTypeParmDecl>(Name.Target))
      Sink.keepOnly(S, {Name.At, Name.At + 1});
    else if (isa<NonTypeTemplateParmDecl>(Name.Target) && !MustBeClass)
      Sink.replace(S, "decltype(" + Ix.Toks[Name.At] + ")");
  }
  // Most traits give back one of their arguments.
  for (TokenIndex I = S.Begin; I < S.End; I = Ix.Toks.skip(I))
    if (List Arguments = listAt(Ix, I); Ix.Toks[I] == "<" && Arguments.Whole) {
      for (Span Argument : Arguments.Items)
        if (Around.Ends.contains(Argument.End) &&
            Ix.Toks[Argument.End - 1] != "..." &&
            (!MustBeClass || Around.Ends.lookup(Argument.End)))
          Sink.keepOnly(S, Argument);
      I = Arguments.Whole.End - 1;
    }
}

void pma::findSimpleTypes(const Index &Ix, UnitSink &Sink) {
  TypeContext Around;
  Around.Distinguishing = distinguishingTokens(Ix);
  Around.HaveMembers = typesWithMembers(Ix);
  llvm::DenseSet<TokenIndex> Guided;
  for (const auto *Guide : Ix.all<CXXDeductionGuideDecl>())
    Guided.insert(parametersOf(Ix, Guide).Whole.End + 1);
  for (TypeLoc T : Ix.Types)
    Around.Ends[Ix.spanOf(T.getSourceRange()).End] =
        T.getType()->isRecordType() || T.getType()->isDependentType();
  for (TypeLoc T : Ix.Types) {
    if (T.getAs<QualifiedTypeLoc>() || T.getAs<FunctionTypeLoc>() ||
        T.getAs<ArrayTypeLoc>() || T.getAs<ParenTypeLoc>() ||
        T.getAs<PointerTypeLoc>() || T.getAs<ReferenceTypeLoc>() ||
        T.getAs<AttributedTypeLoc>() || T.getAs<AdjustedTypeLoc>())
      continue;
    // The name inside `struct S` or `N::S` is no type of its own, and a
    // deduction guide must name its template.
    if (TokenIndex First = Ix.tokenAt(T.getBeginLoc());
        First != NoToken && !Guided.contains(First) &&
        !Ix.Toks.isAny(First - 1,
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

/// Whether \p Class, if any, has a member with the same name as at \p Name.
static bool declares(const Index &Ix, const TagDecl *Class, TokenIndex Name) {
  return Class && llvm::any_of(childrenOf(Class), [&](const Decl *D) {
           return Ix.Toks[Ix.tokenAt(D->getLocation())] == Ix.Toks[Name];
         });
}

/// Whether \p Kept, or else int, could stand at each use of \p Gone.
static bool canServe(const Index &Ix, const TagDecl *Kept,
                     const TagDecl *Gone) {
  for (const NamedDecl *Member : membersUsedOutside(Ix, Gone))
    if (!declares(Ix, Kept, Ix.nameOf(Member)))
      return false;
  return llvm::all_of(Ix.referencesTo(Gone), [&](const Reference &Use) {
    if (extentOf(Ix, Gone).contains(Use.At))
      return true;
    Span Name = qualifiedName(Ix, Use.At);
    bool IsScope = Ix.Toks[Name.End] == "::";
    if (!Kept)
      return !IsScope && !isBase(Ix, Name);
    if (Use.At < (isBase(Ix, Name) ? extentOf(Ix, Kept).End : Ix.nameOf(Kept)))
      return false;
    TokenIndex Member = Name.End + 1 + (Ix.Toks[Name.End + 1] == "template");
    return !IsScope || declares(Ix, Kept, Member);
  });
}

/// Whether \p Kept is another class, in reach of \p Gone, that takes its
/// template arguments or none.
static bool isAlike(const TagDecl *Kept, const TagDecl *Gone) {
  if (Kept == Gone || !isa<RecordDecl>(Kept) || !isa<RecordDecl>(Gone) ||
      !Kept->getDeclContext()->getRedeclContext()->Encloses(
          Gone->getDeclContext()))
    return false;
  const TemplateParameterList *Ours = Kept->getDescribedTemplateParams(),
                              *Theirs = Gone->getDescribedTemplateParams();
  if (!Ours || !Theirs)
    return !Ours;
  return (Ours->hasParameterPack() || Ours->size() >= Theirs->size()) &&
         Ours->getMinRequiredArguments() <= Theirs->size() &&
         llvm::all_of(zip(*Ours, *Theirs), [](const auto &Pair) {
           return std::get<0>(Pair)->getKind() == std::get<1>(Pair)->getKind();
         });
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
    if (Uses.empty() || !Ix.specializationsOf(Gone).empty())
      continue;
    if (canServe(Ix, nullptr, Gone))
      replaceType(Ix, Gone, "int", /*KeepArguments=*/false, Sink);
    size_t Count = 0;
    for (const TagDecl *Kept : llvm::reverse(Tags)) {
      if (Ix.nameOf(Kept) > Uses.back().At || !isAlike(Kept, Gone) ||
          !canServe(Ix, Kept, Gone))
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
