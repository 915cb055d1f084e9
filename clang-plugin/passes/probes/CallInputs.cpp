#include "clang-plugin/passes/probes/CallInputs.h"
#include "runtime/units/LoggedInputs.h"

using namespace clang;
using namespace pma;

QualType pma::valueTypeOf(const ValueDecl *D) {
  return D->getType().getNonReferenceType().getUnqualifiedType();
}

QualType pma::numberTypeOf(const ValueDecl *V) {
  const QualType Type = valueTypeOf(V);
  return Type->isPointerType() ? Type->getPointeeType().getUnqualifiedType()
                               : Type;
}

size_t pma::numbersIn(const ValueDecl *V) {
  return valueTypeOf(V)->isPointerType() ? ElementsPerPointer : 1;
}

std::vector<Cell> pma::stateOf(const Index &Ix, const ValueDecl *V) {
  const QualType Type = valueTypeOf(V);
  return isa<ParmVarDecl>(V) && !Type->isRecordType() ? std::vector<Cell>()
                                                      : cellsOf(Ix, Type);
}

bool pma::isOutput(const ValueDecl *V) {
  return isa<ParmVarDecl>(V) && valueTypeOf(V)->isPointerType() &&
         !valueTypeOf(V)->getPointeeType().isConstQualified();
}

/// Returns false if \p S uses `this` for more than to reach numbers.
static bool gather(const Index &Ix, const Stmt *S, CallInputs &Found) {
  if (const auto *Member = dyn_cast<MemberExpr>(S);
      Member && isa<CXXThisExpr>(Member->getBase()->IgnoreParenImpCasts())) {
    Found.Fields.push_back(Member);
    Found.Variables.insert(Member->getMemberDecl());
    return !stateOf(Ix, Member->getMemberDecl()).empty();
  }
  if (const auto *Return = dyn_cast<ReturnStmt>(S))
    Found.Returns.push_back(Return);
  if (const auto *Name = dyn_cast<DeclRefExpr>(S))
    if (const auto *V = dyn_cast<VarDecl>(Name->getDecl())) {
      if (V->isStaticDataMember())
        Found.StaticMembers.push_back(Name);
      if (V->isFileVarDecl() && !V->getType()->isReferenceType() &&
          !cellsOf(Ix, V->getType()).empty())
        Found.Variables.insert(V);
    }
  return !isa<CXXThisExpr, LambdaExpr>(S) &&
         llvm::all_of(S->children(), [&](const Stmt *Child) {
           return !Child || gather(Ix, Child, Found);
         });
}

/// Whether \p F is a plain function whose body can be given probes.
static bool canBeProbed(const Index &Ix, const FunctionDecl *F) {
  return F->doesThisDeclarationHaveABody() && !F->isMain() &&
         !F->isConsteval() &&
         (!F->isConstexpr() || Ix.Ctx.getLangOpts().CPlusPlus14) &&
         !F->isTemplated() && !F->isVariadic() && !F->isInvalidDecl() &&
         !F->getParentFunctionOrMethod() &&
         !isa<CXXConstructorDecl, CXXDestructorDecl>(F) &&
         isa_and_nonnull<CompoundStmt>(F->getBody());
}

static bool hasResult(const Index &Ix, const FunctionDecl *F,
                      const CallInputs &In) {
  if (!F->getReturnType()->isVoidType())
    return fitsProbe(Ix, F->getReturnType()) && !In.Returns.empty();
  return llvm::any_of(In.Variables,
                      [&](const ValueDecl *V) {
                        return isOutput(V) || !stateOf(Ix, V).empty();
                      }) &&
         llvm::none_of(In.Returns, [](const ReturnStmt *Return) {
           return Return->getRetValue();
         });
}

std::optional<CallInputs> pma::inputsOf(const Index &Ix,
                                        const FunctionDecl *F) {
  auto CanBeLogged = [&](const ParmVarDecl *P) {
    return P->getIdentifier() &&
           (fitsProbe(Ix, numberTypeOf(P)) || !stateOf(Ix, P).empty());
  };
  CallInputs Found;
  Found.Variables.insert(F->param_begin(), F->param_end());
  if (canBeProbed(Ix, F) && llvm::all_of(F->parameters(), CanBeLogged) &&
      gather(Ix, F->getBody(), Found) && hasResult(Ix, F, Found))
    return Found;
  return std::nullopt;
}
