//===- OtherValues.cpp - Other constants in place of expressions ----------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// The second is for where a bool is wanted, which a size does not narrow to.
static constexpr StringRef SizeOpenings[] = {"sizeof(", "!sizeof("};

static bool isLoopCondition(const Index &Ix, const Expr *E) {
  return isa_and_nonnull<ForStmt, WhileStmt, DoStmt>(Ix.parentOf(E));
}

/// The variable that \p E reads a part of.
static const VarDecl *tableOf(const Expr *E) {
  for (;;) {
    E = E->IgnoreParenImpCasts();
    if (const auto *Subscript = dyn_cast<ArraySubscriptExpr>(E))
      E = Subscript->getBase();
    else if (const auto *Member = dyn_cast<MemberExpr>(E))
      E = Member->getBase();
    else
      return isa<DeclRefExpr>(E)
                 ? dyn_cast<VarDecl>(cast<DeclRefExpr>(E)->getDecl())
                 : nullptr;
  }
}

/// `T` may be one, but not `vector<T>`.
static bool mayBeNumber(QualType Type) {
  return Type->isDependentType() && !Type->isPointerType() &&
         !isa<TemplateSpecializationType, InjectedClassNameType>(
             Type.getCanonicalType());
}

/// The first parameter of \p Class that stands for one type; or null.
static const TemplateTypeParmDecl *typeParameterOf(const CXXRecordDecl *Class) {
  if (const ClassTemplateDecl *Template = Class->getDescribedClassTemplate())
    for (const NamedDecl *D : *Template->getTemplateParameters())
      if (const auto *Parameter = dyn_cast<TemplateTypeParmDecl>(D);
          Parameter && !Parameter->isParameterPack() &&
          !Parameter->hasTypeConstraint())
        return Parameter;
  return nullptr;
}

/// A member of a class template may be left only to make one expression depend
/// on the template's parameter. The size of that parameter does so too.
static void replaceMember(const Index &Ix, const ValueDecl *Member,
                          StringRef FreshName, UnitSink &Sink) {
  const auto *Class = dyn_cast<CXXRecordDecl>(Member->getDeclContext());
  const auto *Parameter = Class ? typeParameterOf(Class) : nullptr;
  ArrayRef<Reference> Uses = Ix.referencesTo(Member);
  if (!Parameter || Uses.size() != 1 || !Uses[0].E)
    return;
  const Expr *Use = isa<FunctionDecl>(Member) ? callOf(Ix, Uses[0]) : Uses[0].E;
  if (!Use || !Use->isValueDependent() || !isPlainValue(Ix, Use) ||
      !(Use->getType()->isArithmeticType() || mayBeNumber(Use->getType())) ||
      !interiorOf(Ix, Class).contains(Uses[0].At) ||
      extentOf(Ix, Member).contains(Uses[0].At))
    return;
  bool IsNamed = Parameter->getIdentifier();
  StringRef Name = IsNamed ? Parameter->getName() : FreshName;
  for (StringRef Start : SizeOpenings) {
    Rewrite R = Sink.rewrite();
    R.replace(Ix.spanOf(Use), Start + Name + ")");
    if (!IsNamed)
      R.insertAfter(Ix.tokenAt(Parameter->getBeginLoc()), " " + Name);
    removeEntity(Ix, Member, R);
    Sink.add(R);
  }
}

void pma::findOtherValues(const Index &Ix, UnitSink &Sink) {
  constexpr size_t MaxConstants = 3;
  llvm::BitVector Distinguishing = distinguishingTokens(Ix);
  for (const Expr *E : Ix.all<Expr>()) {
    if (!isPlainValue(Ix, E) || isLoopCondition(Ix, E) ||
        !(E->getType()->isArithmeticType() || mayBeNumber(E->getType())))
      continue;
    Span S = Ix.spanOf(E);
    if ((!Ix.Toks.isNumber(S.Begin) || S.size() > 1) &&
        !Distinguishing[S.Begin])
      Sink.replace(S, "1");
    // The shortest way to stay dependent on a type.
    for (const Reference &Name : Ix.parametersIn(S))
      if (E->isInstantiationDependent() &&
          isa<TemplateTypeParmDecl>(Name.Target) &&
          !Name.Target->isParameterPack())
        for (StringRef Start : SizeOpenings)
          Sink.replace(S, Start + Ix.Toks[Name.At] + ")");
    const VarDecl *Table = S.size() > 1 ? tableOf(E) : nullptr;
    Span Init = Table ? Ix.spanOf(Table->getInit()) : Span();
    size_t Count = 0;
    for (TokenIndex I = Init.End; I-- > Init.Begin && Count < MaxConstants;)
      if (Ix.Toks.isNumber(I) && Ix.Toks[I] != "0" && ++Count)
        Sink.replace(S, Ix.Toks[I]);
  }
  std::string FreshName = FreshNames(Ix.Toks).next();
  for (const ValueDecl *Member : Ix.all<ValueDecl>())
    if (isa<CXXMethodDecl, VarDecl>(Member))
      replaceMember(Ix, Member, FreshName, Sink);
}
