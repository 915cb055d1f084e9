//===- Indirections.cpp - Lower array ranks and pointer depths ------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// Puts \p Element in the place of its array's \p Braces.
static void keepElement(const Index &Ix, Span Braces, Span Element,
                        Rewrite &R) {
  Span Value = withoutDesignators(Ix, Element);
  // Of `[1].a = 0`, the part that is left needs the braces.
  if (TokenIndex Rest = Ix.Toks.skip(Element.Begin); Rest + 1 < Value.Begin)
    R.keepOnly({Braces.Begin + 1, Braces.End - 1}, {Rest, Element.End});
  else
    R.keepOnly(Braces, Value);
}

static void lowerRank(const Index &Ix, const ValueDecl *D, Declarator Parts,
                      UnitSink &Sink) {
  constexpr size_t MaxElements = 3;
  const Tokens &Toks = Ix.Toks;
  Rewrite R =
      Sink.rewrite().remove({Parts.Name + 1, Toks.skip(Parts.Name + 1)});
  for (const Reference &Use : Ix.referencesTo(D)) {
    if (Toks[Use.At + 1] == "[")
      R.remove({Use.At + 1, Toks.skip(Use.At + 1)});
    else if (Span Place = Ix.spanOf(Use.E);
             Place && Toks[Place.Begin - 1] == "*")
      R.remove(Place.Begin - 1);
    else if (Place && Toks[Place.Begin - 1] != "&")
      R.insertBefore(Place.Begin, "&");
  }
  if (const auto *Field = dyn_cast<FieldDecl>(D))
    for (Span Element : initializersOf(Ix, Field))
      if (List Inner = listAt(Ix, withoutDesignators(Ix, Element).Begin);
          !Inner.Items.empty())
        keepElement(Ix, Inner.Whole, Inner.Items.front(), R);
  List Elements =
      Parts.Initializer ? listAt(Ix, Parts.Initializer.Begin + 1) : List();
  if (Elements.Items.empty())
    return Sink.add(R.removeIfAny(Parts.Initializer));
  for (Span Element : ArrayRef(Elements.Items).take_back(MaxElements)) {
    Rewrite Keeping = R;
    keepElement(Ix, Elements.Whole, Element, Keeping);
    Sink.add(Keeping);
  }
}

/// Makes \p Pointer stand for what it points to.
static void follow(const Index &Ix, Span Pointer, Rewrite &R) {
  if (!Pointer)
    R.spoil();
  else if (Ix.Toks[Pointer.Begin] == "&")
    R.remove(Pointer.Begin);
  else if (Ix.Toks.text(Pointer) != "0")
    R.insertBefore(Pointer.Begin, "*");
}

static void lowerDepth(const Index &Ix, const ValueDecl *D, Declarator Parts,
                       UnitSink &Sink) {
  const Tokens &Toks = Ix.Toks;
  Rewrite R =
      Sink.rewrite().remove(Toks.find({Parts.Whole.Begin, Parts.Name}, "*"));
  if (Parts.Initializer)
    follow(Ix, {Parts.Initializer.Begin + 1, Parts.Initializer.End}, R);
  for (const Reference &Use : Ix.referencesTo(D)) {
    if (!Use.E)
      continue;
    const Stmt *User = userOf(Ix, Use.E);
    const auto *Unary = dyn_cast_or_null<UnaryOperator>(User);
    const auto *Binary = dyn_cast_or_null<BinaryOperator>(User);
    if (Toks[Use.At + 1] == "[")
      R.remove({Use.At + 1, Toks.skip(Use.At + 1)});
    else if (Toks[Use.At + 1] == "->")
      R.replace(Use.At + 1, ".");
    else if (Unary && Unary->getOpcode() == UO_Deref)
      R.remove(Ix.spanOf(Unary->getOperatorLoc()));
    else if (Binary && Binary->getOpcode() == BO_Assign &&
             isModified(Ix, Use.E))
      follow(Ix, Ix.spanOf(Binary->getRHS()), R);
    else if (!isModified(Ix, Use.E))
      R.insertBefore(Ix.spanOf(Use.E).Begin, "&");
  }
  const auto *Parameter = dyn_cast<ParmVarDecl>(D);
  if (const auto *F = dyn_cast<FunctionDecl>(D->getDeclContext());
      F && Parameter)
    for (const Reference &Call : Ix.referencesTo(F))
      if (List Arguments = argumentsOf(Ix, Call);
          Parameter->getFunctionScopeIndex() < Arguments.Items.size())
        follow(Ix, Arguments.Items[Parameter->getFunctionScopeIndex()], R);
  Sink.add(R);
}

void pma::findIndirections(const Index &Ix, UnitSink &Sink) {
  for (const ValueDecl *D : Ix.all<ValueDecl>()) {
    Declarator Parts =
        isa<VarDecl, FieldDecl>(D) ? declaratorOf(Ix, D) : Declarator();
    if (Parts && Ix.Toks[Parts.Name + 1] == "[")
      lowerRank(Ix, D, Parts, Sink);
    else if (Parts && D->getType()->isPointerType())
      lowerDepth(Ix, D, Parts, Sink);
  }
}
