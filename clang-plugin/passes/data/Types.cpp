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

void pma::findTypes(const Index &Ix, UnitSink &Sink) {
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
