//===- Propagate.cpp - Puts a variable's value in its place ---------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static void propagate(const Index &Ix, const VarDecl *V, const Expr *Value,
                      const BinaryOperator *Assignment, UnitSink &Sink) {
  Span Text = Ix.spanOf(Value);
  if (!Text)
    return;
  Rewrite R = Sink.rewrite();
  removeEntity(Ix, V, R);
  if (Assignment && isa_and_nonnull<CompoundStmt>(Ix.parentOf(Assignment)))
    R.remove(extentOf(Ix, Assignment));
  else if (Assignment)
    R.replace(Ix.spanOf(Assignment),
              isStatement(Ix, Assignment) ? "" : Ix.Toks.text(Text));
  const auto *Address = dyn_cast<UnaryOperator>(Value->IgnoreParenImpCasts());
  if (Address && Address->getOpcode() != UO_AddrOf)
    Address = nullptr;
  for (const Reference &Use : Ix.referencesTo(V)) {
    if (!Use.E || Text.contains(Use.At))
      return;
    if (Assignment && Ix.spanOf(Assignment).contains(Use.At))
      continue;
    // `*&x` is `x`, and `(&x)->` is `x.`.
    Span Place = Ix.spanOf(Use.E);
    const auto *User = dyn_cast_or_null<UnaryOperator>(userOf(Ix, Use.E));
    StringRef Pointee =
        Address ? Ix.Toks.text(Ix.spanOf(Address->getSubExpr())) : "";
    if (Address && User && User->getOpcode() == UO_Deref)
      R.replace(Ix.spanOf(User), Pointee);
    else if (Address && Ix.Toks[Place.End] == "->")
      R.replace({Place.Begin, Place.End + 1}, Pointee + ".");
    else
      R.replace(Place, fitted(Ix, Ix.Toks.text(Text), Value, Use.E));
  }
  Sink.add(R);
}

/// `x = 1; f(x);` to `f(1);`, and `int x; x = 1;` to `int x = 1;`.
static void forward(const Index &Ix, const VarDecl *V,
                    const BinaryOperator *Assignment, UnitSink &Sink) {
  Span Whole = extentOf(Ix, Assignment),
       Value = Ix.spanOf(Assignment->getRHS());
  if (!Value || !isStatement(Ix, Assignment))
    return;
  Rewrite Without = Sink.rewrite();
  Without.replace(Whole, isa<CompoundStmt>(Ix.parentOf(Assignment)) ? "" : ";");
  if (Declarator Parts = declaratorOf(Ix, V)) {
    Rewrite R = Without;
    R.removeIfAny(Parts.Initializer);
    Sink.add(R.insertAfter(Parts.Whole.End - 1, " = " + Ix.Toks.text(Value)));
  }
  for (const Reference &Use : Ix.referencesTo(V))
    if (Use.E && Use.At >= Whole.End) {
      if (!isModified(Ix, Use.E))
        Sink.add(Without.replace(
            Ix.spanOf(Use.E),
            fitted(Ix, Ix.Toks.text(Value), Assignment->getRHS(), Use.E)));
      return;
    }
}

/// `t.m = 1; a[i] = t;` to `a[i].m = 1;`.
static void coalesce(const Index &Ix, const VarDecl *V, const Reference &Source,
                     UnitSink &Sink) {
  const auto *Copy = dyn_cast_or_null<BinaryOperator>(
      Source.E ? userOf(Ix, Source.E) : nullptr);
  if (!Copy || Copy->getOpcode() != BO_Assign || isModified(Ix, Source.E) ||
      !isa_and_nonnull<CompoundStmt>(Ix.parentOf(Copy)) ||
      !Ix.spanOf(Copy->getLHS()))
    return;
  Rewrite R = Sink.rewrite().remove(extentOf(Ix, Copy));
  removeEntity(Ix, V, R);
  for (const Reference &Use : Ix.referencesTo(V))
    if (Use.E)
      R.replace(Use.At, fitted(Ix, Ix.Toks.text(Ix.spanOf(Copy->getLHS())),
                               Copy->getLHS(), Use.E));
  Sink.add(R);
}

void pma::findPropagate(const Index &Ix, UnitSink &Sink) {
  for (const VarDecl *V : Ix.all<VarDecl>()) {
    if (isa<ParmVarDecl>(V) || Ix.referencesTo(V).empty())
      continue;
    std::vector<const BinaryOperator *> Assignments;
    size_t Changes = 0;
    for (const Reference &Use : Ix.referencesTo(V))
      if (Use.E && isModified(Ix, Use.E) && ++Changes)
        if (const auto *Binary = dyn_cast<BinaryOperator>(userOf(Ix, Use.E)))
          if (Binary->getOpcode() == BO_Assign)
            Assignments.push_back(Binary);
    const Expr *Init =
        V->getInit() ? V->getInit()->IgnoreUnlessSpelledInSource() : nullptr;
    if (Init && !isa<InitListExpr>(Init) && (!Changes || Init->isGLValue()) &&
        Ix.Toks[Ix.spanOf(Init).Begin - 1] == "=")
      propagate(Ix, V, Init, nullptr, Sink);
    if (Changes == 1 && Assignments.size() == 1)
      propagate(Ix, V, Assignments[0]->getRHS(), Assignments[0], Sink);
    if (Ix.referencesTo(V).size() > 1)
      coalesce(Ix, V, Ix.referencesTo(V).back(), Sink);
    for (const BinaryOperator *Assignment : Assignments)
      forward(Ix, V, Assignment, Sink);
  }
}
