//===- Observed.cpp - Probes on integer expressions -----------------------===//
//
// A literal often hides a bug, since the optimizer folds it. So a local that a
// callee fills in may also become a global that starts with its value, or be
// read from one in the place of that call. The first edit of such a probe names
// the global: see GlobalMark.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/Pass.h"
#include "runtime/units/LoggedInputs.h"

using namespace clang;
using namespace pma;

/// The type in which the value of \p E can be recorded, or a null type.
static QualType observableTypeOf(const Index &Ix, const Expr *E) {
  const QualType Type = E->getType();
  const auto *Read = dyn_cast_or_null<ImplicitCastExpr>(Ix.wrapperOf(E));
  if (Type.isNull() || !Type->isIntegerType() || Type->isEnumeralType() ||
      Ix.Ctx.getTypeSize(Type) > 64 ||
      (E->isGLValue() && !(Read && Read->getCastKind() == CK_LValueToRValue)) ||
      isa<InitListExpr, DesignatedInitExpr>(E) ||
      isa_and_nonnull<ParenExpr>(Ix.parentOf(E)) || isStatement(Ix, E) ||
      !isComputed(Ix, E))
    return {};
  // A macro may also assign to the argument that it reads here.
  if (Ix.Ctx.getSourceManager().isMacroArgExpansion(E->getBeginLoc()))
    return {};
  // A bit-field is promoted by its width, which a cast would lose.
  const QualType Promoted = Ix.Ctx.isPromotableBitField(const_cast<Expr *>(E));
  return (Promoted.isNull() ? Type : Promoted).getUnqualifiedType();
}

/// The `&` that \p Use is the operand of, or null.
static const UnaryOperator *addressAt(const Index &Ix, const Reference &Use) {
  const auto *User =
      Use.E ? dyn_cast_or_null<UnaryOperator>(userOf(Ix, Use.E)) : nullptr;
  return User && User->getOpcode() == UO_AddrOf ? User : nullptr;
}

/// The local or parameter that \p E reads, if its address is taken somewhere.
static const VarDecl *escapingLocalOf(const Index &Ix, const Expr *E) {
  const auto *Name = dyn_cast<DeclRefExpr>(E);
  const auto *V = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
  auto TakesAddress = [&](const Reference &Use) { return addressAt(Ix, Use); };
  return V && V->isLocalVarDeclOrParm() &&
                 llvm::any_of(Ix.referencesTo(V), TakesAddress)
             ? V
             : nullptr;
}

/// The calls that get the address of \p V, and are statements of their own.
static std::vector<const Expr *> callsThatFill(const Index &Ix,
                                               const VarDecl *V) {
  std::vector<const Expr *> Calls;
  for (const Reference &Use : Ix.referencesTo(V))
    if (const UnaryOperator *Address = addressAt(Ix, Use))
      if (const auto *Call = dyn_cast_or_null<CallExpr>(userOf(Ix, Address));
          Call && isStatement(Ix, Call))
        Calls.push_back(Call);
  return Calls;
}

void pma::findObserved(const Index &Ix, UnitSink &Sink) {
  const llvm::BitVector Open = bodiesOf(Ix, [](const FunctionDecl *F) {
    return !F->isConstexpr() && !F->isTemplated() &&
           !F->getParentFunctionOrMethod();
  });
  llvm::DenseSet<const VarDecl *> Probed;
  for (const Expr *E : Ix.all<Expr>()) {
    const Span S = Ix.spanOf(E);
    const QualType Type =
        S && Open[S.Begin] ? observableTypeOf(Ix, E) : QualType();
    if (Type.isNull())
      continue;
    const std::string Spelled = spell(Ix, Type);
    Rewrite Literal = Sink.rewrite().replace(S, "@"), Global = Sink.rewrite();
    auto AddProbe = [&](Rewrite R) {
      Sink.add(R.observe(Type->isSignedIntegerType() ? Observes::Signed
                                                     : Observes::Unsigned)
                   .insertBefore(S.Begin, "((" + Spelled + ")__pma_seen(@, (")
                   .insertAfter(S.End - 1, ")))"));
    };
    AddProbe(Literal);
    if (const VarDecl *V = escapingLocalOf(Ix, E);
        V && Probed.insert(V).second) {
      // A parameter only gives up its name.
      Rewrite Removal = Sink.rewrite();
      if (isa<ParmVarDecl>(V))
        Removal.replace(Ix.nameOf(V), V->getName() + "_");
      else
        removeDeclarator(Ix, V, Removal);
      if (Removal.edits().size() == 1)
        AddProbe(Global.replaceBytes(Removal.edits().front().Range,
                                     Removal.edits().front().Text + GlobalMark +
                                         Spelled + " " + V->getName()));
      const std::string Name = V->getName().str(), Source = Name + "_seen";
      for (const Expr *Call : callsThatFill(Ix, V))
        AddProbe(Sink.rewrite().replace(Ix.spanOf(Call),
                                        Name + " = " + Source + GlobalMark +
                                            Spelled + " " + Source));
    }
  }
}
