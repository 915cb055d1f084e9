//===- Narrow.cpp - A member in place of its object -----------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// `S s; s.m = 1;` to `int s; s = 1;`.
static void narrow(const Index &Ix, const ValueDecl *Object, UnitSink &Sink) {
  Rewrite R = Sink.rewrite();
  const FieldDecl *Only = nullptr;
  for (const Reference &Use : Ix.referencesTo(Object)) {
    const auto *Access =
        dyn_cast_or_null<MemberExpr>(Use.E ? userOf(Ix, Use.E) : nullptr);
    const auto *Field =
        Access ? dyn_cast<FieldDecl>(Access->getMemberDecl()) : nullptr;
    if (!Field || (Only && Field != Only) || Ix.Toks[Use.At + 1] != ".")
      return;
    Only = Field;
    R.remove({Use.At + 1, Ix.spanOf(Access).End});
  }
  Declarator Parts = Only ? declaratorOf(Ix, Object) : Declarator();
  if (!Parts || !Parts.IsAlone ||
      Ix.Toks.find(Parts.Specifiers, "{") != NoToken)
    return;
  std::string Type = spell(Ix, Only->getType());
  if (!Type.empty() && !StringRef(Type).contains('(') &&
      !Only->getType()->isArrayType() && !Only->getType()->isReferenceType())
    Sink.add(R.replace(Parts.Specifiers, Type).removeIfAny(Parts.Initializer));
}

/// `S{x, y}.second` to `y`.
static void pickElement(const Index &Ix, const MemberExpr *Access,
                        UnitSink &Sink) {
  const auto *Field = dyn_cast<FieldDecl>(Access->getMemberDecl());
  const auto *Temporary =
      dyn_cast<CXXFunctionalCastExpr>(Access->getBase()->IgnoreParenImpCasts());
  const auto *Braces =
      Temporary ? dyn_cast<InitListExpr>(Temporary->getSubExpr()) : nullptr;
  const auto *Class =
      Field ? dyn_cast<CXXRecordDecl>(Field->getParent()) : nullptr;
  if (!Braces || !Class || Class != Braces->getType()->getAsCXXRecordDecl())
    return;
  unsigned Place = Class->getNumBases() + Field->getFieldIndex();
  const Expr *Element =
      Place < Braces->getNumInits() ? Braces->getInit(Place) : nullptr;
  if (Span Written = Ix.spanOf(Element);
      Written && Ix.spanOf(Braces).contains(Written) &&
      !Ix.Toks.isAny(Written.Begin, {"{", "}"}))
    Sink.replace(Ix.spanOf(Access),
                 fitted(Ix, Ix.Toks.text(Written), Element, Access));
}

void pma::findNarrow(const Index &Ix, UnitSink &Sink) {
  for (const MemberExpr *Access : Ix.all<MemberExpr>())
    pickElement(Ix, Access, Sink);
  for (const ValueDecl *D : Ix.all<ValueDecl>())
    if (isa<VarDecl, FieldDecl>(D) && !isa<ParmVarDecl>(D) &&
        D->getType()->isRecordType())
      narrow(Ix, D, Sink);
}
