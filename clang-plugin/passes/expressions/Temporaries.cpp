//===- Temporaries.cpp - `T()` in place of what gives a T -----------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// `declval<T>()` to `T()`, which works where T is a parameter too; or to
/// `*(T *)0`, for which T need not be complete.
static void constructArgument(const Index &Ix, const CallExpr *Call,
                              UnitSink &Sink) {
  Span Callee = Ix.spanOf(Call->getCallee());
  TokenIndex Open = Ix.Toks.find(Callee, "<");
  if (Call->getNumArgs() || Open == NoToken)
    return;
  List Arguments = listAt(Ix, Open);
  if (Arguments.Whole.End != Callee.End || Arguments.Items.size() != 1)
    return;
  Span Type = Arguments.Items[0], Whole = Ix.spanOf(Call);
  if (Ix.Toks.isNumber(Type.Begin) || Ix.Toks[Type.End - 1] == "...")
    return;
  if (!Ix.Toks.isAny(Type.End - 1, {"&", "&&", "*"}))
    Sink.keepOnly(Callee, Type);
  Type.End -= Ix.Toks.isAny(Type.End - 1, {"&", "&&"});
  if (!Ix.Toks.isAny(Whole.End, {".", "->", "(", "["}))
    Sink.replace(Whole, "*(" + Ix.Toks.text(Type) + " *)0");
}

/// Where `{}` would lose the type, as in an operand or a deduced argument.
static void constructResult(const Index &Ix, const Expr *E, UnitSink &Sink) {
  const CXXRecordDecl *Class = E->getType()->getAsCXXRecordDecl();
  Span S = Ix.spanOf(E);
  if (!Class || !Class->hasDefinition() || !Class->hasDefaultConstructor() ||
      !E->isPRValue() || isStatement(Ix, E) || S.size() < 4)
    return;
  std::string Type = spell(Ix, E->getType().getUnqualifiedType());
  if (!Type.empty() && Tokens::count(Type) + 2 < S.size() &&
      isDeclaredAt(Ix, E->getType(), S.Begin))
    Sink.replace(S, Type + "()");
}

/// `move(x)` to `(T &&)x`. Compilers know such functions by name, so they may
/// work without a body that could be inlined.
static void castArgument(const Index &Ix, const CallExpr *Call,
                         UnitSink &Sink) {
  const FunctionDecl *F = Call->getDirectCallee();
  if (!F || F->isDefined() || isa<CXXMethodDecl>(F) || !Call->isGLValue() ||
      Call->getNumArgs() != 1 || isStatement(Ix, Call))
    return;
  const Expr *Argument = Call->getArg(0);
  Span Whole = Ix.spanOf(Call), Operand = Ix.spanOf(Argument);
  std::string Type = spell(Ix, Call->getCallReturnType(Ix.Ctx));
  if (Type.empty() || !Operand || !Argument->isGLValue() ||
      !isPrimary(Argument) || !isPlainValue(Ix, Call) ||
      !Ix.Ctx.hasSameUnqualifiedType(Call->getType(), Argument->getType()))
    return;
  Sink.add(Sink.rewrite()
               .replace({Whole.Begin, Operand.Begin}, "(" + Type + ")")
               .remove({Operand.End, Whole.End}));
}

void pma::findTemporaries(const Index &Ix, UnitSink &Sink) {
  if (!Ix.isCXX())
    return;
  for (const CallExpr *Call : Ix.all<CallExpr>()) {
    constructArgument(Ix, Call, Sink);
    constructResult(Ix, Call, Sink);
    castArgument(Ix, Call, Sink);
  }
  // `decltype(x)()` to `(x)`.
  for (const Expr *E : Ix.all<Expr>())
    if (Span S = Ix.spanOf(E); Ix.Toks[S.Begin] == "decltype" &&
                               Ix.Toks.skip(S.Begin + 1) + 2 == S.End &&
                               Ix.Toks.closes(S.End - 1))
      Sink.keepOnly(S, {S.Begin + 1, S.End - 2});
}
