//===- Parameters.cpp - Deletes a parameter with its arguments ------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// The tokens that name something declared in a function.
static llvm::BitVector mentionsOfLocals(const Index &Ix) {
  llvm::BitVector Marked(Ix.Toks.size());
  for (const Reference &Use : Ix.References)
    if (Use.Target->getDeclContext()->isFunctionOrMethod())
      Marked.set(Use.At);
  return Marked;
}

/// The places that call \p F. In a template, a constructor may be known only by
/// its class and the number of its arguments.
static std::vector<Reference> callersOf(const Index &Ix,
                                        const FunctionDecl *F) {
  std::vector<Reference> Calls = Ix.referencesTo(F);
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(F);
  if (!Constructor)
    return Calls;
  for (const Reference &Use : Ix.referencesTo(Constructor->getParent())) {
    List Arguments = argumentsOf(Ix, Use);
    auto IsSame = [&](const Reference &Call) {
      return argumentsOf(Ix, Call).Whole == Arguments.Whole;
    };
    if (Arguments.Items.size() == F->getNumParams() &&
        Arguments.Whole != parametersOf(Ix, F).Whole &&
        llvm::none_of(Ix.referencesTo(F), IsSame))
      Calls.push_back(Use);
  }
  return Calls;
}

/// The argument lists with which objects are called that have the operator \p
/// F. Clang keeps no instance of a call in a constraint or in `decltype`, so if
/// there is no other, any call of a `T()` that fits is taken for one.
static std::vector<List> functorArguments(const Index &Ix,
                                          const FunctionDecl *F) {
  std::vector<const CallExpr *> Calls;
  llvm::copy_if(
      Ix.callsOf(F), std::back_inserter(Calls),
      [](const CallExpr *Call) { return isa<CXXOperatorCallExpr>(Call); });
  if (Calls.empty() && F->getOverloadedOperator() == OO_Call)
    llvm::copy_if(Ix.all<CallExpr>(), std::back_inserter(Calls),
                  [&](const CallExpr *Call) {
                    return isa<CXXUnresolvedConstructExpr>(Call->getCallee()) &&
                           Call->getNumArgs() == F->getNumParams();
                  });
  std::vector<List> Lists;
  for (const CallExpr *Call : Calls)
    if (TokenIndex Close = Ix.spanOf(Call).End - 1; Ix.Toks.closes(Close))
      Lists.push_back(listAt(Ix, Ix.Toks.partner(Close)));
  return Lists;
}

/// The `= y` of `T x = y;`, if that is how \p Call gets its argument.
static Span convertedInitializer(const Index &Ix, const Reference &Call) {
  const auto *Construct = dyn_cast_or_null<CXXConstructExpr>(Call.E);
  Span Value = Construct && Construct->getNumArgs()
                   ? Ix.spanOf(Construct->getArg(0))
                   : Span();
  return Value && Ix.Toks[Value.Begin - 1] == "="
             ? Span{Value.Begin - 1, Value.End}
             : Span();
}

static void removeParameter(const Index &Ix, const FunctionDecl *F,
                            unsigned Place, const llvm::BitVector &Locals,
                            UnitSink &Sink) {
  const ParmVarDecl *Parameter = F->getParamDecl(Place);
  Rewrite R = Sink.rewrite();
  auto RemoveFrom = [&](const List &L) {
    if (Place >= L.Items.size())
      return Span();
    Span Item = L.Items[Place];
    R.removeItem({Item.Begin, Parameter->isParameterPack() ? L.Items.back().End
                                                           : Item.End});
    return Item;
  };
  Span Own = RemoveFrom(parametersOf(Ix, F)), Argument;
  if (!Own)
    return;
  if (isDeclaredApart(Ix, Parameter))
    removeDeclarator(Ix, Parameter, R);
  for (const FunctionDecl *Other : F->redecls())
    if (Other != F)
      RemoveFrom(parametersOf(Ix, Other));
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(F))
    for (const auto *Guide : Ix.all<CXXDeductionGuideDecl>())
      if (Guide->getNumParams() == F->getNumParams() &&
          Ix.patternOf(Guide->getDeducedTemplate())->getCanonicalDecl() ==
              Constructor->getParent()->getCanonicalDecl())
        RemoveFrom(parametersOf(Ix, Guide));
  for (const Reference &Call : callersOf(Ix, F)) {
    List Arguments = argumentsOf(Ix, Call);
    if (Span Item = RemoveFrom(Arguments);
        Item && !Argument && Locals.find_first_in(Item.Begin, Item.End) < 0)
      Argument = Item;
    if (F->getNumParams() == 1)
      R.removeIfAny(convertedInitializer(Ix, Call));
    // `T x();` would declare a function.
    if (Arguments.Items.size() == 1 &&
        isa_and_nonnull<CXXConstructExpr>(Call.E) &&
        !isa<CXXTemporaryObjectExpr>(Call.E) &&
        !Ix.Toks.isAny(Call.At - 1, {":", ",", "new"}))
      R.remove(Arguments.Whole);
    // And `T(x);` a variable.
    if (Arguments.Items.size() == 2 && isa<CXXConstructorDecl>(F) &&
        Ix.Toks.isAny(qualifiedName(Ix, Call.At).Begin - 1, {";", "{", "}"}) &&
        Ix.Toks[Arguments.Whole.End] == ";")
      R.replace(Arguments.Whole.Begin, "{")
          .replace(Arguments.Whole.End - 1, "}");
  }
  for (const List &Arguments : functorArguments(Ix, F))
    RemoveFrom(Arguments);
  ArrayRef<Reference> Uses = Ix.referencesTo(Parameter);
  if (Uses.empty())
    return Sink.add(R);

  if (Argument) {
    Rewrite Substituted = R;
    StringRef Text = Ix.Toks.text(Argument);
    for (const Reference &Use : Uses) {
      bool Loose = Argument.size() > 1 && Use.E && isOperand(Ix, Use.E);
      Substituted.replace(Use.At, Loose ? "(" + Text + ")" : Text + "");
    }
    Sink.add(Substituted);
  }
  std::string Declaration =
      isOldStyle(F) ? declarationOf(Ix, Parameter) : Ix.Toks.text(Own).str();
  TokenIndex Brace = Ix.spanOf(F->getBody()).Begin;
  if (Argument)
    Sink.add(Rewrite(R).insertAfter(Brace, Declaration + " = " +
                                               Ix.Toks.text(Argument) + ";"));
  // A reference cannot become a variable, but a call may take `{}` for it.
  if (Parameter->getType()->isReferenceType() &&
      llvm::all_of(Uses, [&](const Reference &Use) {
        return Use.E && isa_and_nonnull<CallExpr>(userOf(Ix, Use.E)) &&
               Ix.Toks.isAny(Use.At + 1, {",", ")"});
      })) {
    Rewrite Emptied = R;
    for (const Reference &Use : Uses)
      Emptied.replace(Use.At, "{}");
    Sink.add(Emptied);
  }
  if (Parameter->getType()->isReferenceType() || Parameter->isParameterPack())
    return;
  if (Span Home = outermostAround(Ix, F);
      Home && !Parameter->getType()->isDependentType())
    Sink.add(Rewrite(R).insertBefore(Home.Begin, Declaration + ";\n"));
  Sink.add(R.insertAfter(Brace, Declaration + ";"));
}

void pma::findParameters(const Index &Ix, UnitSink &Sink) {
  llvm::BitVector Locals = mentionsOfLocals(Ix);
  // An operator has a fixed number of operands.
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    if (F == (F->getDefinition() ? F->getDefinition()
                                 : F->getMostRecentDecl()) &&
        (!F->isOverloadedOperator() || F->getOverloadedOperator() == OO_Call))
      for (unsigned Place = 0; Place < F->getNumParams(); ++Place)
        removeParameter(Ix, F, Place, Locals, Sink);
}
