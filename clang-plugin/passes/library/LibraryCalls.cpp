//===- LibraryCalls.cpp - Writes out the library's small parts ------------===//

#include "clang-plugin/passes/library/Library.h"

using namespace clang;
using namespace pma;

/// The two values that \p E makes a pair of, if it does.
static std::vector<const Expr *> valuesOfNewPair(const Expr *E) {
  E = E->IgnoreImplicit()->IgnoreParens();
  if (const auto *Cast = dyn_cast<CXXFunctionalCastExpr>(E))
    E = Cast->getSubExpr()->IgnoreImplicit();
  if (const auto *Made = dyn_cast<CXXConstructExpr>(E);
      Made && standardNameOf(E->getType()) == "pair")
    return {Made->arg_begin(), Made->arg_end()};
  if (const auto *Call = dyn_cast<CallExpr>(E);
      Call && standardNameOf(Call->getDirectCallee()) == "make_pair")
    return {Call->arg_begin(), Call->arg_end()};
  return {};
}

/// Code that does what \p Call does without a header, or nothing.
static std::string writtenOut(const Index &Ix, const CallExpr *Call) {
  const StringRef Name = standardNameOf(Call->getDirectCallee());
  std::vector<std::string> Values;
  for (const Expr *Argument : Call->arguments())
    Values.push_back(primaryTextOf(Ix, Argument));
  if ((Name == "min" || Name == "max") && Values.size() == 2)
    return "(" + Values[0] + (Name == "min" ? " < " : " > ") + Values[1] +
           " ? " + Values[0] + " : " + Values[1] + ")";
  if (Name == "swap" && Values.size() == 2 && isStatement(Ix, Call))
    return "{ auto swapped = " + Values[0] + "; " + Values[0] + " = " +
           Values[1] + "; " + Values[1] + " = swapped; }";
  // An algorithm mostly gives one of the elements, or a sum of them.
  if (Values.size() >= 2 && Call->getArg(0)->getType()->isPointerType() &&
      Call->getType()->isArithmeticType() && !Name.empty())
    return "*" + Values[0];
  if (!Name.empty() && Call->getType()->isRealFloatingType() &&
      Ix.Ctx.Idents.get(("__builtin_" + Name).str()).getBuiltinID())
    return ("__builtin_" + (Name == "abs" ? "fabs" : Name) + "(" +
            llvm::join(Values, ", ") + ")")
        .str();
  return "";
}

/// Makes \p V, if it is a std::unique_ptr from std::make_unique, a plain
/// pointer.
static void unwrapPointer(const Index &Ix, const VarDecl *V, UnitSink &Sink) {
  const auto *Call = dyn_cast_or_null<CallExpr>(
      V->getInit() ? V->getInit()->IgnoreUnlessSpelledInSource() : nullptr);
  if (!Call || !V->getTypeSourceInfo() ||
      !llvm::is_contained({"make_unique", "make_shared"},
                          standardNameOf(Call->getDirectCallee())))
    return;
  const TemplateArgumentList *Arguments =
      templateArgumentsOf(Call->getDirectCallee());
  const Span Whole = Ix.spanOf(Call);
  if (!Arguments || !Whole)
    return;
  Rewrite R =
      Sink.rewrite()
          .replace(
              Ix.spanOf(V->getTypeSourceInfo()->getTypeLoc().getSourceRange()),
              "auto")
          .replace({Whole.Begin, Ix.Toks.partner(Whole.End - 1)},
                   "new " + spell(Ix, Arguments->get(0)));
  for (const Reference &Use : Ix.referencesTo(V))
    if (Ix.Toks[Use.At + 1] == "." && Ix.Toks[Use.At + 2] == "get")
      R.remove({Use.At + 1, Use.At + 5});
  Sink.add(R);
}

void pma::findLibraryCalls(const Index &Ix, UnitSink &Sink) {
  for (const CallExpr *Call : Ix.all<CallExpr>())
    if (!standardNameOf(Call->getDirectCallee()).empty())
      if (const std::string Text = writtenOut(Ix, Call); !Text.empty())
        Sink.replace(Ix.spanOf(Call), Text);
  for (const MemberExpr *Member : Ix.all<MemberExpr>())
    if (const auto Values = valuesOfNewPair(Member->getBase());
        Values.size() == 2 && isa<FieldDecl>(Member->getMemberDecl()))
      Sink.replace(
          Ix.spanOf(Member),
          primaryTextOf(
              Ix, Values[Member->getMemberDecl()->getName() == "second"]));
  for (const VarDecl *V : Ix.all<VarDecl>())
    unwrapPointer(Ix, V, Sink);
}
