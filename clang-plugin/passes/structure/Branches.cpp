//===- Branches.cpp - Keeps one way through a statement -------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// Whether \p S holds a jump or a case label of the loop or switch around it.
static bool needsOuter(const Stmt *S, bool InSwitch = false) {
  if (!S || isa<Expr, ForStmt, WhileStmt, DoStmt, CXXForRangeStmt>(S))
    return false;
  if (isa<ContinueStmt>(S) || (!InSwitch && isa<BreakStmt, SwitchCase>(S)))
    return true;
  return llvm::any_of(S->children(), [&](const Stmt *Child) {
    return needsOuter(Child, InSwitch || isa<SwitchStmt>(S));
  });
}

/// \p Body without braces, if \p Outer can be replaced by several statements.
/// Empty if it cannot do without \p Outer.
static Span unwrapped(const Index &Ix, const Stmt *Outer, const Stmt *Body) {
  if (!isa<IfStmt, CXXTryStmt, ObjCAtTryStmt>(Outer) && needsOuter(Body))
    return {};
  Span S = Body ? extentOf(Ix, Body) : Span();
  if (S.size() > 2 && isa<CompoundStmt>(Body) &&
      isa_and_nonnull<CompoundStmt>(Ix.parentOf(Outer)))
    return {S.Begin + 1, S.End - 1};
  return S;
}

static void keepCondition(const Index &Ix, const Stmt *S, const Expr *Condition,
                          UnitSink &Sink) {
  Span Whole = extentOf(Ix, S), Kept = Ix.spanOf(Condition);
  if (Kept && Whole.contains(Kept))
    Sink.add(Sink.rewrite()
                 .remove({Whole.Begin, Kept.Begin})
                 .replace({Kept.End, Whole.End}, ";"));
}

/// The last statement of one round of \p Loop, and then the others of the next.
/// A loop often stays only because its end prepares for its start.
static void keepTurnOf(const Index &Ix, const Stmt *Loop, const Stmt *Body,
                       UnitSink &Sink) {
  const auto *Block = dyn_cast_or_null<CompoundStmt>(Body);
  const Span Kept = unwrapped(Ix, Loop, Body);
  if (!Block || Block->size() < 2 || !Kept)
    return;
  const Span Last = extentOf(Ix, Block->body_back());
  if (Last && llvm::none_of(Block->body(), llvm::IsaPred<DeclStmt>))
    Sink.add(Sink.rewrite()
                 .keepOnly(extentOf(Ix, Loop), Kept)
                 .insertBefore(Ix.spanOf(Block->body_front()).Begin,
                               Ix.Toks.text(Last) + "\n")
                 .remove(Last));
}

static void simplifyFor(const Index &Ix, const ForStmt *For, UnitSink &Sink) {
  Span Whole = extentOf(Ix, For), Body = unwrapped(Ix, For, For->getBody());
  Sink.keepOnly(Whole, Body);
  keepTurnOf(Ix, For, For->getBody(), Sink);
  Span Init = For->getInit() ? extentOf(Ix, For->getInit()) : Span();
  if (Init && Body) {
    // The first iteration alone.
    bool InBlock = isa_and_nonnull<CompoundStmt>(Ix.parentOf(For));
    Rewrite R =
        Sink.rewrite().replace({Whole.Begin, Init.Begin}, InBlock ? "" : "{");
    R.remove({Init.End, Body.Begin}).removeIfAny({Body.End, Whole.End});
    Sink.add(InBlock ? R : R.insertAfter(Whole.End - 1, "}"));
  }
  keepCondition(Ix, For, For->getCond(), Sink);
  if (Init && !isa<DeclStmt>(For->getInit()))
    Sink.remove({Init.Begin, Init.End - 1});
  Sink.remove(Ix.spanOf(For->getInc()));
  Sink.remove(Ix.spanOf(For->getCond()));
}

void pma::findBranches(const Index &Ix, UnitSink &Sink) {
  for (const Stmt *S : Ix.Stmts) {
    auto Keep = [&](const Stmt *Part) {
      Sink.keepOnly(extentOf(Ix, S), unwrapped(Ix, S, Part));
    };
    if (const auto *If = dyn_cast<IfStmt>(S)) {
      Keep(If->getThen());
      Keep(If->getElse());
      keepCondition(Ix, If, If->getCond(), Sink);
      Sink.remove({Ix.tokenAt(If->getElseLoc()), extentOf(Ix, If).End});
    } else if (const auto *For = dyn_cast<ForStmt>(S)) {
      simplifyFor(Ix, For, Sink);
    } else if (const auto *While = dyn_cast<WhileStmt>(S)) {
      Keep(While->getBody());
      keepTurnOf(Ix, While, While->getBody(), Sink);
      keepCondition(Ix, While, While->getCond(), Sink);
    } else if (const auto *Do = dyn_cast<DoStmt>(S)) {
      Keep(Do->getBody());
    } else if (const auto *Range = dyn_cast<CXXForRangeStmt>(S)) {
      Keep(Range->getBody());
      keepCondition(Ix, Range, Range->getRangeInit(), Sink);
    } else if (const auto *Try = dyn_cast<CXXTryStmt>(S)) {
      Keep(Try->getTryBlock());
    } else if (isa<ObjCAtTryStmt, ObjCAtSynchronizedStmt,
                   ObjCAutoreleasePoolStmt, ObjCForCollectionStmt>(S)) {
      for (const Stmt *Part : S->children())
        if (Part && (isa<CompoundStmt>(Part) || isStatement(Ix, Part)))
          Keep(Part);
    } else if (const auto *Switch = dyn_cast<SwitchStmt>(S)) {
      keepCondition(Ix, Switch, Switch->getCond(), Sink);
      for (const SwitchCase *Case = Switch->getSwitchCaseList(); Case;
           Case = Case->getNextSwitchCase())
        Keep(Case->getSubStmt());
    }
  }
}
