//===- ReplaceType.cpp - One type in place of another ---------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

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

void pma::findReplaceType(const Index &Ix, UnitSink &Sink) {
  // Only the nearest are looked at, or many classes would take quadratic time.
  constexpr size_t MaxChoices = 2, MaxLookedAt = 1000;
  std::vector<std::pair<const TagDecl *, TokenIndex>> Tags;
  for (const TagDecl *Tag : Ix.all<TagDecl>())
    if (Ix.nameOf(Tag) != NoToken && Tag == Tag->getMostRecentDecl() &&
        !Tag->isEmbeddedInDeclarator() &&
        !isa<ClassTemplateSpecializationDecl>(Tag))
      Tags.emplace_back(Tag, Ix.nameOf(Tag));
  for (const TagDecl *Gone : llvm::make_first_range(Tags)) {
    ArrayRef<Reference> Uses = Ix.referencesTo(Gone);
    if (Uses.empty() || !Ix.specializationsOf(Gone).empty())
      continue;
    if (canServe(Ix, nullptr, Gone))
      replaceType(Ix, Gone, "int", /*KeepArguments=*/false, Sink);
    size_t Count = 0, LookedAt = 0;
    for (auto [Kept, Place] : llvm::reverse(Tags)) {
      if (Place > Uses.back().At)
        continue;
      if (++LookedAt > MaxLookedAt)
        break;
      if (!isAlike(Kept, Gone) || !canServe(Ix, Kept, Gone))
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
