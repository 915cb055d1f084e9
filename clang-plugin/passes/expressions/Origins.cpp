//===- Origins.cpp - An allocation in place of a pointer that it reaches --===//
//
// A library passes a pointer through layers of wrappers, of which no single one
// can go. Often the bug needs only where it is made and where it is followed.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;
using namespace pma;

namespace {

/// A call that gives a pointer from outside the program.
struct Origin {
  Span Call;
  /// Where its callee is declared, if the program has to do that.
  TokenIndex Declared;
  /// Fit to stand anywhere after that.
  std::string Text;
};

} // namespace

/// \p Argument if it names nothing; or else 1, if it is an integer.
static StringRef standInFor(const Index &Ix, const Expr *Argument) {
  Span S = Ix.spanOf(Argument);
  if (S && none_of(llvm::seq(S.Begin, S.End),
                   [&](TokenIndex I) { return Ix.Toks.isName(I); }))
    return Ix.Toks.text(S);
  return Argument->getType()->isIntegerType() ? "1" : "";
}

static std::vector<Origin> originsIn(const Index &Ix) {
  std::vector<Origin> Found;
  for (const CallExpr *Call : Ix.all<CallExpr>()) {
    const FunctionDecl *Callee = Call->getDirectCallee();
    Span Name = Ix.spanOf(Call->getCallee());
    if (!Callee || !Name || Callee->isDefined() || isa<CXXMethodDecl>(Callee) ||
        !Call->getType()->isPointerType() || dependsOnOutside(Ix, Name))
      continue;
    SmallVector<StringRef> Arguments;
    for (const Expr *Argument : Call->arguments())
      Arguments.push_back(standInFor(Ix, Argument));
    if (is_contained(Arguments, ""))
      continue;
    TokenIndex Declared = Callee->isImplicit() ? 0 : Ix.nameOf(Callee);
    Found.push_back(
        {Ix.spanOf(Call), Declared == NoToken ? 0 : Declared,
         (Ix.Toks.text(Name) + "(" + llvm::join(Arguments, ", ") + ")").str()});
  }
  return Found;
}

/// The `p` of `*p`, `p[i]` or `p->m`.
static const Expr *pointerFollowedBy(const Expr *E) {
  if (const auto *Unary = dyn_cast<UnaryOperator>(E))
    return Unary->getOpcode() == UO_Deref ? Unary->getSubExpr() : nullptr;
  if (const auto *Subscript = dyn_cast<ArraySubscriptExpr>(E))
    return Subscript->getBase();
  const auto *Member = dyn_cast<MemberExpr>(E);
  return Member && Member->isArrow() && !Member->isImplicitAccess()
             ? Member->getBase()
             : nullptr;
}

void pma::findOrigins(const Index &Ix, UnitSink &Sink) {
  constexpr size_t MaxChoices = 2;
  std::vector<Origin> Origins = originsIn(Ix);
  for (const Expr *E : Ix.all<Expr>()) {
    const Expr *Pointer = Origins.empty() ? nullptr : pointerFollowedBy(E);
    Span S = Ix.spanOf(Pointer);
    if (!S || !Pointer->getType()->isPointerType() ||
        Pointer->getType()->isDependentType())
      continue;
    std::string Type = spell(Ix, Pointer->getType());
    if (Type.empty() || !isDeclaredAt(Ix, Pointer->getType(), S.Begin))
      continue;
    size_t Count = 0;
    for (const Origin &O : Origins) {
      if (O.Declared > S.Begin || S.overlaps(O.Call) || ++Count > MaxChoices)
        continue;
      std::string Cast = "(" + Type + ")" + O.Text;
      Sink.replace(S, isa<UnaryOperator>(E) ? Cast : "(" + Cast + ")");
    }
  }
}
