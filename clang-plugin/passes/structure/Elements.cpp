//===- Elements.cpp - Items of lists --------------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static void removeEach(ArrayRef<Span> Items, UnitSink &Sink) {
  for (Span Item : Items)
    Sink.removeItem(Item);
  if (Items.size() > 2)
    Sink.remove({Items.front().End, Items.back().End});
}

static void removeOptionalArguments(const Index &Ix, const CallExpr *Call,
                                    UnitSink &Sink) {
  const FunctionDecl *Callee = Call->getDirectCallee();
  if (!Callee || isa<CXXOperatorCallExpr>(Call))
    return;
  for (unsigned I = Callee->getMinRequiredArguments(); I < Call->getNumArgs();
       ++I) {
    Span Argument = Ix.spanOf(Call->getArg(I));
    if (!Argument || isa<CXXDefaultArgExpr>(Call->getArg(I)))
      continue;
    Rewrite R = Sink.rewrite().removeItem(Argument);
    // An argument of printf goes with its conversion.
    unsigned Fixed = Callee->getNumParams();
    TokenIndex Format = Fixed && Fixed <= I
                            ? Ix.spanOf(Call->getArg(Fixed - 1)).Begin
                            : NoToken;
    StringRef Text = Ix.Toks.isString(Format) ? Ix.Toks[Format] : "";
    size_t Begin = Text.find('%');
    for (unsigned Skip = Fixed; Skip < I && Begin != StringRef::npos; ++Skip)
      Begin = Text.find('%', Begin + 1);
    if (size_t Last = Text.find_first_of("cdefgiopsuxEGX", Begin);
        Last != StringRef::npos) {
      uint32_t Base = Ix.Toks.bytes(Format).Begin;
      R.replaceBytes({uint32_t(Base + Begin), uint32_t(Base + Last + 1)}, "");
    }
    Sink.add(R);
  }
}

void pma::findElements(const Index &Ix, UnitSink &Sink) {
  for (const InitListExpr *E : Ix.all<InitListExpr>())
    removeEach(listAt(Ix, Ix.tokenAt(E->getLBraceLoc())).Items, Sink);
  for (const EnumDecl *Enum : Ix.all<EnumDecl>())
    for (const EnumConstantDecl *Enumerator : Enum->enumerators())
      if (Ix.referencesTo(Enumerator).empty())
        Sink.removeItem(Ix.spanOf(Enumerator->getSourceRange()));
  for (const CallExpr *Call : Ix.all<CallExpr>())
    removeOptionalArguments(Ix, Call, Sink);
  for (const LambdaExpr *Lambda : Ix.all<LambdaExpr>())
    removeEach(listAt(Ix, Ix.spanOf(Lambda->getIntroducerRange()).Begin).Items,
               Sink);
  for (const NamedDecl *D : Ix.all<NamedDecl>())
    if (isa<VarDecl, FieldDecl, TypedefDecl>(D) && !isa<ParmVarDecl>(D) &&
        Ix.referencesTo(D).empty())
      if (Declarator Parts = declaratorOf(Ix, D); Parts && !Parts.IsAlone)
        Sink.removeItem(Parts.Whole);
}
