//===- InlineCalls.cpp - Puts a function's body in place of its calls -----===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/StringSet.h"

using namespace clang;
using namespace pma;

namespace {

struct Call {
  const Expr *Whole;
  std::vector<Span> Arguments;
};

} // namespace

/// All calls of \p F, inner ones first; none if it is used in another way.
static std::vector<Call> callsOf(const Index &Ix, const FunctionDecl *F) {
  std::vector<Call> Calls;
  for (const Reference &Use : Ix.referencesTo(F)) {
    Call C{callOf(Ix, Use), argumentsOf(Ix, Use).Items};
    if (!C.Whole || C.Arguments.size() != F->getNumParams() ||
        extentOf(Ix, F).contains(Use.At))
      return {};
    Calls.push_back(C);
  }
  llvm::stable_sort(Calls, [&](const Call &A, const Call &B) {
    return Ix.spanOf(A.Whole).size() < Ix.spanOf(B.Whole).size();
  });
  return Calls;
}

static Rewrite withArguments(const Index &Ix, const FunctionDecl *F,
                             const Call &C, const Rewrite &Outer,
                             const llvm::BitVector &Copied) {
  Rewrite Body(Ix.Toks);
  for (auto [I, Parameter] : enumerate(F->parameters()))
    for (const Reference &Use : Ix.referencesTo(Parameter)) {
      std::string Text = Outer.preview(C.Arguments[I]);
      bool Loose = Tokens::count(Text) > 1 && Use.E && isOperand(Ix, Use.E);
      if (!Copied[I])
        Body.replace(Use.At, Loose ? "(" + Text + ")" : Text);
    }
  return Body;
}

static void inlineExpression(const Index &Ix, const FunctionDecl *F,
                             const Expr *Value, ArrayRef<Call> Calls,
                             UnitSink &Sink) {
  Rewrite R = Sink.rewrite();
  removeEntity(Ix, F, R);
  for (const Call &C : Calls) {
    Rewrite Body =
        withArguments(Ix, F, C, R, llvm::BitVector(F->getNumParams()));
    R.replace(Ix.spanOf(C.Whole),
              fitted(Ix, Body.preview(Ix.spanOf(Value)), Value, C.Whole));
  }
  Sink.add(R);
}

/// Renames the locals of \p F whose names also occur in \p Caller.
static void avoidClashes(const Index &Ix, const FunctionDecl *F, Span Caller,
                         const llvm::BitVector &Copied, Rewrite &Body) {
  llvm::StringSet<> Taken;
  for (TokenIndex I = Caller.Begin; I < Caller.End; ++I)
    Taken.insert(Ix.Toks[I]);
  FreshNames Fresh(Ix.Toks);
  for (const VarDecl *V : Ix.all<VarDecl>()) {
    const auto *Parameter = dyn_cast<ParmVarDecl>(V);
    if (V->getDeclContext() != F || !V->getIdentifier() ||
        !Taken.contains(V->getName()) ||
        (Parameter && !(is_contained(F->parameters(), Parameter) &&
                        Copied[Parameter->getFunctionScopeIndex()])))
      continue;
    std::string Name = Fresh.next();
    Body.replace(Ix.nameOf(V), Name);
    for (const Reference &Use : Ix.referencesTo(V))
      Body.replace(Use.At, Name);
  }
}

static void inlineStatements(const Index &Ix, const FunctionDecl *F,
                             const CompoundStmt *Block, const Call &C,
                             UnitSink &Sink) {
  const Stmt *Host = C.Whole, *Caller = Host;
  while (Host && !isStatement(Ix, Host))
    Host = Ix.parentOf(Host);
  while (Ix.parentOf(Caller))
    Caller = Ix.parentOf(Caller);
  Span Braces = Ix.spanOf(Block);
  std::vector<Span> Parameters = parametersOf(Ix, F).Items;
  if (!Host || !Braces || Parameters.size() < F->getNumParams())
    return;

  // An argument goes into a local, unless that would change nothing.
  llvm::BitVector Copied(F->getNumParams());
  for (auto [I, Parameter] : enumerate(F->parameters())) {
    ArrayRef<Reference> Uses = Ix.referencesTo(Parameter);
    Copied[I] = !Uses.empty() && (C.Arguments[I].size() > 2 ||
                                  Parameter->getType()->isArithmeticType() ||
                                  any_of(Uses, [&](const Reference &Use) {
                                    return Use.E && isModified(Ix, Use.E);
                                  }));
  }
  Rewrite R = Sink.rewrite(), Body = withArguments(Ix, F, C, R, Copied);
  avoidClashes(Ix, F, Ix.spanOf(Caller), Copied, Body);
  std::string Text, Result = "0";
  for (unsigned I : Copied.set_bits())
    Text +=
        Body.preview(Parameters[I]) + " = " + R.preview(C.Arguments[I]) + ";\n";
  Span Statements{Braces.Begin + 1, Braces.End - 1};
  if (const auto *Return = dyn_cast_or_null<ReturnStmt>(Block->body_back())) {
    Statements.End = std::max(Statements.Begin, Ix.spanOf(Return).Begin);
    if (const Expr *Value = Return->getRetValue())
      Result = fitted(Ix, Body.preview(Ix.spanOf(Value)), Value, C.Whole);
  }
  Text += Body.preview(Statements) + "\n";

  removeEntity(Ix, F, R);
  Span Place = extentOf(Ix, Host);
  bool InBlock = isa<CompoundStmt>(Ix.parentOf(Host));
  R.insertBefore(Place.Begin, (InBlock ? "" : "{") + Text);
  if (Host == C.Whole && Tokens::count(Result) == 1)
    R.remove(Place);
  else
    R.replace(Ix.spanOf(C.Whole), Result);
  Sink.add(InBlock ? R : R.insertAfter(Place.End - 1, "}"));
}

void pma::findInlineCalls(const Index &Ix, UnitSink &Sink) {
  for (const FunctionDecl *F : Ix.all<FunctionDecl>()) {
    const auto *Block = F->doesThisDeclarationHaveABody()
                            ? dyn_cast_or_null<CompoundStmt>(F->getBody())
                            : nullptr;
    std::vector<Call> Calls = Block ? callsOf(Ix, F) : std::vector<Call>();
    if (Calls.empty())
      continue;
    const Stmt *Only = Block->size() == 1 ? Block->body_front() : nullptr;
    if (const auto *Return = dyn_cast_or_null<ReturnStmt>(Only))
      Only = Return->getRetValue();
    if (const auto *Value = dyn_cast_or_null<Expr>(Only))
      inlineExpression(Ix, F, Value, Calls, Sink);
    if (Calls.size() == 1)
      inlineStatements(Ix, F, Block, Calls.front(), Sink);
  }
}
