//===- Outcomes.cpp - Probes on calls and conditions ----------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

bool pma::isComputed(const Index &Ix, const Expr *E) {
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
