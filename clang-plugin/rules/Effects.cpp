#include "clang-plugin/rules/Effects.h"

using namespace clang;
using namespace pma;

void Effects::add(const Effects &Other) {
  Reads.insert(Other.Reads.begin(), Other.Reads.end());
  Writes.insert(Other.Writes.begin(), Other.Writes.end());
  Prints |= Other.Prints;
}

bool Effects::conflictsWith(const Effects &Other) const {
  auto Disturbs = [](const Effects &Writer, const Effects &User) {
    return llvm::any_of(Writer.Writes, [&](const VarDecl *V) {
      return User.Reads.contains(V) || User.Writes.contains(V);
    });
  };
  return Disturbs(*this, Other) || Disturbs(Other, *this) ||
         (Prints && Other.Prints);
}

const Expr *pma::targetOf(const Stmt *S) {
  if (const auto *Binary = dyn_cast<BinaryOperator>(S))
    return Binary->isAssignmentOp() ? Binary->getLHS() : nullptr;
  const auto *Unary = dyn_cast<UnaryOperator>(S);
  return Unary && Unary->isIncrementDecrementOp() ? Unary->getSubExpr()
                                                  : nullptr;
}

static bool prints(const FunctionDecl *F) {
  StringRef Name = F->getIdentifier() ? F->getName() : "";
  Name.consume_front("__builtin_");
  return llvm::is_contained({"printf", "puts", "putchar"}, Name);
}

const Effects &EffectFinder::of(const Stmt *S) {
  // A function that calls itself finds what has been gathered so far.
  auto [Entry, IsNew] = Found.try_emplace(S);
  if (!IsNew || !S || isa<UnaryExprOrTypeTraitExpr, LambdaExpr>(S))
    return Entry->second;
  Effects All;
  // Two parts of one array or struct may well be apart.
  auto Note = [&](const Expr *LValue, std::set<const VarDecl *> &Among) {
    if (std::optional<Place> P = Known.ofLValue(LValue);
        P && P->Object->hasGlobalStorage() &&
        P->Object->getType()->isScalarType() &&
        !P->Object->getType().isConstQualified())
      Among.insert(P->Object);
  };
  if (const Expr *Target = targetOf(S))
    Note(Target, All.Writes);
  if (const auto *Cast = dyn_cast<ImplicitCastExpr>(S);
      Cast && Cast->getCastKind() == CK_LValueToRValue)
    Note(Cast->getSubExpr(), All.Reads);
  if (const auto *Call = dyn_cast<CallExpr>(S))
    if (const FunctionDecl *Callee = Call->getDirectCallee()) {
      All.Prints = prints(Callee);
      All.add(of(Callee->getBody()));
    }
  for (const Stmt *Child : S->children())
    All.add(of(Child));
  return Entry->second = std::move(All);
}
