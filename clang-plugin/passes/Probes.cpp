//===- Probes.cpp - Units that a run of the program decides on ------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

// The first edit of each unit is what it will do. The others instrument the
// program; see runtime/search/internal/Coverage.h.

/// The tokens in the bodies of the functions that \p Allows.
static llvm::BitVector
bodiesOf(const Index &Ix,
         llvm::function_ref<bool(const FunctionDecl *)> Allows) {
  llvm::BitVector Marked(Ix.Toks.size());
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    if (F->doesThisDeclarationHaveABody() && Allows(F))
      if (Span Body = Ix.spanOf(F->getBody()))
        Marked.set(Body.Begin, Body.End);
  return Marked;
}

/// The colon after the last of the labels that \p Case starts with.
static TokenIndex lastColonOf(const Index &Ix, const SwitchCase *Case) {
  while (const auto *Next = dyn_cast<SwitchCase>(Case->getSubStmt()))
    Case = Next;
  return Ix.tokenAt(Case->getColonLoc());
}

/// Whether \p S holds a way out of its function.
static bool mayLeave(const Stmt *S) {
  if (!S || isa<LambdaExpr>(S))
    return false;
  const auto *Call = dyn_cast<CallExpr>(S);
  const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
  return isa<ReturnStmt, CXXThrowExpr>(S) || (Callee && Callee->isNoReturn()) ||
         any_of(S->children(), mayLeave);
}

/// The `default` among the labels that \p S starts with.
static bool hasDefaultLabel(const Stmt *S) {
  for (; isa<SwitchCase>(S); S = cast<SwitchCase>(S)->getSubStmt())
    if (isa<DefaultStmt>(S))
      return true;
  return false;
}

/// \p IsLast says that \p S is in the last statement of a function with a
/// value, whose end must stay out of reach.
static Rewrite probeOf(const Index &Ix, const Stmt *S, bool IsLast) {
  Rewrite R(Ix.Toks);
  const Stmt *Parent = Ix.parentOf(S);
  // A statement expression's value must stay.
  if (isa<DeclStmt, NullStmt, LabelStmt, AttributedStmt>(S) ||
      isa_and_nonnull<StmtExpr>(Ix.parentOf(Parent)))
    return R.spoil();
  Span Extent = extentOf(Ix, S);
  StringRef Rest = IsLast && mayLeave(S)       ? "__builtin_trap();"
                   : isa<CompoundStmt>(Parent) ? ""
                                               : ";";
  const auto *Case = dyn_cast<SwitchCase>(S);
  if (!Case)
    return R.replace(Extent, Rest)
        .insertBefore(Extent.Begin, "{ __pma_ran(@); ")
        .insertAfter(Extent.End - 1, " }");
  if (!isa<CompoundStmt>(Parent))
    return R.spoil();
  if (IsLast && hasDefaultLabel(S))
    R.replace(Extent, "default: " + (Rest.empty() ? ";" : Rest));
  else
    R.remove(Extent);
  return R.insertAfter(lastColonOf(Ix, Case), " __pma_ran(@); ");
}

/// In C++11 a constexpr function can hold no probe.
static llvm::BitVector openToProbes(const Index &Ix) {
  return bodiesOf(Ix, [&](const FunctionDecl *F) {
    return !F->isConstexpr() || Ix.Ctx.getLangOpts().CPlusPlus14;
  });
}

void pma::findUnexecuted(const Index &Ix, UnitSink &Sink) {
  llvm::BitVector Open = openToProbes(Ix), Last(Ix.Toks.size());
  llvm::DenseMap<const Stmt *, const FunctionDecl *> Owners;
  for (const FunctionDecl *F : Ix.all<FunctionDecl>()) {
    if (!F->doesThisDeclarationHaveABody())
      continue;
    Owners[F->getBody()] = F;
    if (const auto *Body = dyn_cast_or_null<CompoundStmt>(F->getBody());
        Body && !Body->body_empty() && !F->getReturnType()->isVoidType() &&
        !F->isMain())
      if (Span S = Ix.spanOf(Body->body_back()))
        Last.set(S.Begin, S.End);
  }
  for (const Stmt *S : Ix.Stmts) {
    Span Extent = Ix.spanOf(S);
    if (!Extent || !Open[Extent.Begin])
      continue;
    if (const FunctionDecl *F = Owners.lookup(S))
      Sink.add(stubOf(Ix, F).insertAfter(Extent.Begin, " __pma_ran(@); "));
    else if (isStatement(Ix, S))
      Sink.add(probeOf(Ix, S, Last[Extent.Begin]));
  }
}

/// Whether \p E is evaluated as the program runs, and need not be a constant.
static bool isComputed(const Index &Ix, const Expr *E) {
  const Stmt *Outer = E;
  for (; isa_and_nonnull<Expr>(Outer); Outer = Ix.parentOf(Outer))
    if (isa<UnaryExprOrTypeTraitExpr>(Outer))
      return false;
  return Outer && !E->isValueDependent() && !E->containsErrors() &&
         !E->isEvaluatable(Ix.Ctx);
}

/// The condition of an `if` or a `?:` that is decided as the program runs.
static const Expr *conditionOf(const Stmt *S) {
  if (const auto *If = dyn_cast<IfStmt>(S))
    return If->isConstexpr() || If->getConditionVariable() ? nullptr
                                                           : If->getCond();
  const auto *Choice = dyn_cast<ConditionalOperator>(S);
  return Choice && !Choice->getCond()->getType()->isVectorType()
             ? Choice->getCond()
             : nullptr;
}

/// Whether \p Class is a string, which it shows by giving a C string.
static bool isString(const Index &Ix, const CXXRecordDecl *Class) {
  return Class && Class->hasDefinition() &&
         llvm::any_of(
             Class->lookup(&Ix.Ctx.Idents.get("c_str")),
             [](const NamedDecl *D) {
               const auto *Method = dyn_cast<CXXMethodDecl>(D);
               return Method && Method->getAccess() == AS_public &&
                      Method->param_empty() &&
                      Method->getReturnType()->isPointerType() &&
                      Method->getReturnType()->getPointeeType()->isCharType();
             });
}

/// The probe that records what \p Call gives, and hands that on; or nothing.
static std::string recorderOf(const Index &Ix, const CallExpr *Call) {
  QualType Type = Call->getType().getCanonicalType().getUnqualifiedType();
  if (Type->isDependentType() || !Call->isPRValue())
    return "";
  if (isString(Ix, Type->getAsCXXRecordDecl()) &&
      Ix.Ctx.getLangOpts().CPlusPlus11)
    return "__pma_object";
  // Where a pointer is kept, it is the address that matters.
  if (Type == Ix.Ctx.getPointerType(Ix.Ctx.CharTy.withConst()))
    return isa_and_nonnull<CallExpr>(userOf(Ix, Call)) ? "__pma_string" : "";
  if (!Type->isBuiltinType() || !Type->isRealType() ||
      Ix.Ctx.getTypeSize(Type) > 64)
    return "";
  return "(" + spell(Ix, Type) +
         (Type->isIntegerType() ? ")__pma_integer" : ")__pma_real");
}

void pma::findOutcomes(const Index &Ix, UnitSink &Sink) {
  llvm::BitVector Open = openToProbes(Ix);
  llvm::DenseSet<const Stmt *> Conditions;
  auto Probe = [&](const Expr *E, const Twine &Recorder, StringRef Conversion) {
    if (Span S = Ix.spanOf(E); S.size() > 1 && Open[S.Begin])
      Sink.add(
          Sink.rewrite()
              .replace(S, "@")
              .insertBefore(S.Begin, "(" + Recorder + "(@, " + Conversion + "(")
              .insertAfter(S.End - 1, ")))"));
  };
  for (const Stmt *S : Ix.Stmts) {
    if (const Expr *Condition = conditionOf(S);
        Condition && (isa<IfStmt>(S) || isComputed(Ix, Condition))) {
      Conditions.insert(Condition->IgnoreParenImpCasts());
      Probe(Condition, "__pma_integer", "!!");
    }
    // A builtin may be known to the compiler by its place, as a hint is.
    if (const auto *Call = dyn_cast<CallExpr>(S);
        Call && !Conditions.contains(Call) && !Call->getBuiltinCallee() &&
        !isStatement(Ix, Call) && isComputed(Ix, Call))
      if (std::string Recorder = recorderOf(Ix, Call); !Recorder.empty())
        Probe(Call, Recorder, "");
  }
}

void pma::findObserved(const Index &Ix, UnitSink &Sink) {
  llvm::BitVector Open = bodiesOf(Ix, [](const FunctionDecl *F) {
    return !F->isConstexpr() && !F->isTemplated() &&
           !F->getParentFunctionOrMethod();
  });
  for (const Expr *E : Ix.all<Expr>()) {
    QualType Type = E->getType();
    const auto *Read = dyn_cast_or_null<ImplicitCastExpr>(Ix.wrapperOf(E));
    Span S = Ix.spanOf(E);
    if (Type.isNull() || !Type->isIntegerType() || Type->isEnumeralType() ||
        Ix.Ctx.getTypeSize(Type) > 64 ||
        (E->isGLValue() &&
         !(Read && Read->getCastKind() == CK_LValueToRValue)) ||
        isa<InitListExpr, DesignatedInitExpr>(E) ||
        isa_and_nonnull<ParenExpr>(Ix.parentOf(E)) || isStatement(Ix, E) ||
        !isComputed(Ix, E) || !S || !Open[S.Begin])
      continue;
    // A bit-field is promoted by its width, which a cast would lose.
    if (QualType Promoted = Ix.Ctx.isPromotableBitField(const_cast<Expr *>(E));
        !Promoted.isNull())
      Type = Promoted;
    Sink.add(
        Sink.rewrite()
            .replace(S, Type->isSignedIntegerType() ? "signed" : "unsigned")
            .insertBefore(S.Begin, "((" + spell(Ix, Type.getUnqualifiedType()) +
                                       ")__pma_seen(@, (")
            .insertAfter(S.End - 1, ")))"));
  }
}
