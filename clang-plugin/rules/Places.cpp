#include "clang-plugin/rules/Places.h"
#include "clang-plugin/index/Syntax.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;
using namespace pma;

int64_t Places::sizeOf(QualType Type) const {
  return Type->isDependentType() || Type->isIncompleteType() ||
                 Type->containsErrors() || !Type->isObjectType() ||
                 !Type->isConstantSizeType()
             ? 0
             : Ix.Ctx.getTypeSizeInChars(Type).getQuantity();
}

const Expr *Places::onlyValueOf(const Expr *E) const {
  const auto *Name = dyn_cast<DeclRefExpr>(E->IgnoreParenImpCasts());
  const auto *V = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
  auto IsRead = [&](const Reference &Use) {
    const auto *Read = dyn_cast_or_null<ImplicitCastExpr>(Ix.wrapperOf(Use.E));
    return Read && Read->getCastKind() == CK_LValueToRValue;
  };
  if (!V || Depth > MostDepth || V->getType()->isReferenceType() ||
      !llvm::all_of(Ix.referencesTo(V), IsRead))
    return nullptr;
  const auto *Parameter = dyn_cast<ParmVarDecl>(V);
  if (!Parameter)
    return V->getAnyInitializer();
  const auto *F = dyn_cast<FunctionDecl>(Parameter->getDeclContext());
  if (!F || F->isOverloadedOperator() || Ix.callsOf(F).size() != 1 ||
      Ix.referencesTo(F).size() != 1)
    return nullptr;
  const CallExpr *Call = Ix.callsOf(F).front();
  unsigned Position = Parameter->getFunctionScopeIndex();
  return Position < Call->getNumArgs() ? Call->getArg(Position) : nullptr;
}

std::optional<int64_t> Places::integerOf(const Expr *E) const {
  llvm::SaveAndRestore Deeper(Depth, Depth + 1);
  if (Expr::EvalResult Result;
      !E->isValueDependent() && E->EvaluateAsInt(Result, Ix.Ctx))
    return Result.Val.getInt().isSignedIntN(32)
               ? std::optional(Result.Val.getInt().getExtValue())
               : std::nullopt;
  const Expr *Value = onlyValueOf(E);
  return Value ? integerOf(Value) : std::nullopt;
}

std::optional<Place> Places::stepped(const Expr *Pointer, const Expr *Count,
                                     int Sign) const {
  std::optional<Place> P = ofPointee(Pointer);
  std::optional<int64_t> Steps = integerOf(Count);
  if (!P || !Steps || !Pointer->getType()->isPointerType())
    return std::nullopt;
  P->Offset += Sign * *Steps * sizeOf(Pointer->getType()->getPointeeType());
  return P;
}

std::optional<Place> Places::ofLValue(const Expr *E) const {
  E = E->IgnoreParens();
  if (const auto *Name = dyn_cast<DeclRefExpr>(E))
    if (const auto *V = dyn_cast<VarDecl>(Name->getDecl());
        V && !V->getType()->isReferenceType())
      return Place{V->getCanonicalDecl(), 0, 0, sizeOf(V->getType())};
  if (const auto *Unary = dyn_cast<UnaryOperator>(E);
      Unary && Unary->getOpcode() == UO_Deref)
    return ofPointee(Unary->getSubExpr());
  if (const auto *Element = dyn_cast<ArraySubscriptExpr>(E))
    return stepped(Element->getBase(), Element->getIdx(), 1);
  const auto *Member = dyn_cast<MemberExpr>(E);
  const auto *Field =
      Member ? dyn_cast<FieldDecl>(Member->getMemberDecl()) : nullptr;
  if (!Field || Field->getType()->isReferenceType() || Field->isBitField() ||
      Field->getParent()->isDependentType() ||
      Field->getParent()->isInvalidDecl())
    return std::nullopt;
  std::optional<Place> P = Member->isArrow() ? ofPointee(Member->getBase())
                                             : ofLValue(Member->getBase());
  if (!P)
    return std::nullopt;
  int64_t Start =
      P->Offset + int64_t(Ix.Ctx.getFieldOffset(Field) / Ix.Ctx.getCharWidth());
  return Place{P->Object, Start, Start, Start + sizeOf(Field->getType())};
}

std::optional<Place> Places::ofPointee(const Expr *E) const {
  llvm::SaveAndRestore Deeper(Depth, Depth + 1);
  E = E->IgnoreParens();
  if (const auto *Unary = dyn_cast<UnaryOperator>(E);
      Unary && Unary->getOpcode() == UO_AddrOf)
    return ofLValue(Unary->getSubExpr());
  if (const auto *Sum = dyn_cast<BinaryOperator>(E); Sum && Sum->isAdditiveOp())
    return stepped(Sum->getLHS(), Sum->getRHS(),
                   Sum->getOpcode() == BO_Add ? 1 : -1);
  const auto *Cast = dyn_cast<CastExpr>(E);
  if (!Cast)
    return std::nullopt;
  const Expr *Inner = Cast->getSubExpr();
  std::optional<Place> P;
  switch (Cast->getCastKind()) {
  case CK_ArrayToPointerDecay:
    if ((P = ofLValue(Inner)))
      P = {P->Object, P->Offset, P->Offset,
           P->Offset + sizeOf(Inner->getType())};
    return P;
  case CK_BitCast:
    // A pointer of another type may be meant for what lies around the member.
    if ((P = ofPointee(Inner)))
      P = {P->Object, P->Offset, 0, sizeOf(P->Object->getType())};
    return P;
  case CK_NoOp:
    return ofPointee(Inner);
  case CK_LValueToRValue:
    Inner = onlyValueOf(Inner);
    return Inner ? ofPointee(Inner) : std::nullopt;
  default:
    return std::nullopt;
  }
}
