//===- Inline.cpp - Puts a function's body in place of its calls ----------===//

#include "clang-plugin/passes/DeclarationOrder.h"
#include "clang-plugin/passes/functions/Inliner.h"

using namespace clang;
using namespace pma;

namespace {

struct Call {
  /// As the compiler resolved it, and as it is written.
  const CallExpr *Resolved;
  const Expr *Whole;
};

class CallInliner {
public:
  CallInliner(const Index &Ix, UnitSink &Sink)
      : Ix(Ix), Sink(Sink), Adapter(Ix), Order(Ix.Toks) {
    for (const FunctionDecl *F : Ix.all<FunctionDecl>())
      if (F->doesThisDeclarationHaveABody())
        Owners[F->getBody()] = F;
  }

  void offer(const FunctionDecl *F, const CompoundStmt *Block) {
    std::vector<Call> Calls = callsOf(F);
    if (Calls.empty())
      return;
    const Stmt *Only = Block->size() == 1 ? Block->body_front() : nullptr;
    if (const auto *Return = dyn_cast_or_null<ReturnStmt>(Only))
      Only = Return->getRetValue();
    if (const auto *Value = dyn_cast_or_null<Expr>(Only))
      inlineExpression(F, Value, Calls);
    if (Calls.size() == 1 && !Block->body_empty())
      inlineStatements(F, Block, Calls.front());
  }

private:
  /// All calls of \p F, inner ones first; none if it is used in another way.
  std::vector<Call> callsOf(const FunctionDecl *F) const {
    std::vector<Call> Calls;
    for (const CallExpr *Resolved : Ix.callsOf(F)) {
      Calls.push_back({Resolved, Ix.writtenAs(Resolved)});
      if (!Calls.back().Whole || extentOf(Ix, F).contains(Ix.spanOf(Resolved)))
        return {};
    }
    // An overload that a dependent call could have meant, but did not, is no
    // use.
    if (size_t(count_if(Ix.referencesTo(F), [](const Reference &Use) {
          return Use.From != Reference::Possible;
        })) > Calls.size())
      return {};
    llvm::stable_sort(Calls, [&](const Call &A, const Call &B) {
      return Ix.spanOf(A.Whole).size() < Ix.spanOf(B.Whole).size();
    });
    return Calls;
  }

  /// \p Outer holds the edits so far, which may lie in the arguments.
  std::optional<CallSite> siteOf(const FunctionDecl *F, const Call &C,
                                 const Rewrite &Outer) const {
    CallSite Site{C.Resolved->getDirectCallee()};
    ArrayRef<const Expr *> Arguments(C.Resolved->getArgs(),
                                     C.Resolved->getNumArgs());
    const Expr *Object = nullptr;
    if (const auto *Member = dyn_cast<CXXMemberCallExpr>(C.Resolved))
      Object = Member->getImplicitObjectArgument();
    else if (isa<CXXOperatorCallExpr>(C.Resolved) && isa<CXXMethodDecl>(F) &&
             !Arguments.empty())
      Object = std::exchange(Arguments, Arguments.drop_front()).front();
    if (Object && !isa<CXXThisExpr>(Object->IgnoreParenImpCasts()))
      Site.Object =
          Adapter.accessThrough(Object, Outer.preview(Ix.spanOf(Object)));
    if (Arguments.size() != F->getNumParams())
      return std::nullopt;
    for (const Expr *Argument : Arguments) {
      if (const auto *Default = dyn_cast<CXXDefaultArgExpr>(Argument))
        Argument = Default->getExpr();
      Site.Arguments.push_back(Outer.preview(Ix.spanOf(Argument)));
    }
    return Site;
  }

  /// \p Value, which \p F returns, as it reads in the place of \p C.
  std::string resultAt(const FunctionDecl *F, const Expr *Value, const Call &C,
                       const Rewrite &Body) const {
    std::string Text = Body.preview(Ix.spanOf(Value));
    // Braces take their type from the function.
    if (StringRef(Text).starts_with("{"))
      Text = Body.preview(Ix.spanOf(F->getReturnTypeSourceRange())) + Text;
    return fitted(Ix, Text, Value, C.Whole);
  }

  void inlineExpression(const FunctionDecl *F, const Expr *Value,
                        ArrayRef<Call> Calls) {
    Rewrite R = Sink.rewrite();
    removeEntity(Ix, F, R);
    for (const Call &C : Calls) {
      std::optional<CallSite> Site = siteOf(F, C, R);
      if (!Site)
        return;
      Rewrite Body =
          Adapter.adapt(F, *Site, llvm::BitVector(F->getNumParams()));
      R.replace(Ix.spanOf(C.Whole), resultAt(F, Value, C, Body));
    }
    Sink.add(Order.keep(R));
    // A compiler drops a read whose value goes nowhere, even without -O.
    if (Calls.size() == 1 && Value->IgnoreImpCasts()->isGLValue() &&
        canBeReturned(Calls.front().Whole))
      Sink.add(Order.keep(
          R.insertBefore(Ix.spanOf(Calls.front().Whole).Begin, "return ")));
  }

  /// Whether \p E is the last statement of a function that returns its type.
  bool canBeReturned(const Expr *E) const {
    const auto *Block = dyn_cast_or_null<CompoundStmt>(Ix.parentOf(E));
    if (!Block || Ix.spanOf(Block->body_back()) != Ix.spanOf(E))
      return false;
    const FunctionDecl *Host = Owners.lookup(Block);
    return Host && Ix.Ctx.hasSameType(Host->getReturnType(), E->getType());
  }

  void inlineStatements(const FunctionDecl *F, const CompoundStmt *Block,
                        const Call &C) {
    Rewrite R = Sink.rewrite();
    const Stmt *Host = statementAround(Ix, C.Whole);
    Span Braces = Ix.spanOf(Block);
    std::optional<CallSite> Site = siteOf(F, C, R);
    if (!Host || !Braces || !Site)
      return;
    std::string Text, Result = "0";
    Rewrite Body =
        Adapter.adaptStatements(F, *Site, bodyAround(Ix, Host), Text);
    Span Statements{Braces.Begin + 1, Braces.End - 1};
    if (const auto *Return = dyn_cast<ReturnStmt>(Block->body_back())) {
      Statements.End = std::max(Statements.Begin, Ix.spanOf(Return).Begin);
      if (const Expr *Value = Return->getRetValue())
        Result = resultAt(F, Value, C, Body);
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
    Sink.add(Order.keep(InBlock ? R : R.insertAfter(Place.End - 1, "}")));
  }

  const Index &Ix;
  UnitSink &Sink;
  Inliner Adapter;
  DeclarationOrder Order;
  /// The function of each body.
  llvm::DenseMap<const Stmt *, const FunctionDecl *> Owners;
};

} // namespace

void pma::findInline(const Index &Ix, UnitSink &Sink) {
  CallInliner Calls(Ix, Sink);
  for (const FunctionDecl *F : Ix.all<FunctionDecl>()) {
    const auto *Method = dyn_cast<CXXMethodDecl>(F);
    if (F->doesThisDeclarationHaveABody() &&
        !(Method && Method->getParent()->isLambda()))
      if (const auto *Block = dyn_cast_or_null<CompoundStmt>(F->getBody()))
        Calls.offer(F, Block);
  }
}
