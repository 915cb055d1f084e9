//===- MergeFields.cpp - One member of a union in place of another --------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// `u.gone = (A)x` to `u.kept = (B)x`, and `u.gone` to `(A)u.kept`.
static void merge(const Index &Ix, const FieldDecl *Gone, const FieldDecl *Kept,
                  UnitSink &Sink) {
  std::string From = spell(Ix, Gone->getType()),
              To = spell(Ix, Kept->getType());
  if (From.empty() || To.empty())
    return;
  Rewrite R = Sink.rewrite();
  removeDeclarator(Ix, Gone, R);
  for (const Reference &Use : Ix.referencesTo(Gone)) {
    R.replace(Use.At, Kept->getName());
    if (!Use.E || From == To)
      continue;
    const auto *Store = dyn_cast_or_null<BinaryOperator>(userOf(Ix, Use.E));
    if (!isModified(Ix, Use.E)) {
      Span Read = Ix.spanOf(Use.E);
      R.insertBefore(Read.Begin, "((" + From + ")").insertAfter(Use.At, ")");
    } else if (Store && Store->getOpcode() == BO_Assign) {
      const Expr *Value = Store->getRHS()->IgnoreImpCasts();
      if (const auto *Cast = dyn_cast<ExplicitCastExpr>(Value))
        Value = Cast->getSubExpr();
      std::string Text = Ix.Toks.text(Ix.spanOf(Value)).str();
      R.replace(Ix.spanOf(Store->getRHS()),
                "(" + To + ")" + (isPrimary(Value) ? Text : "(" + Text + ")"));
    } else {
      return;
    }
  }
  Sink.add(R);
}

void pma::findMergeFields(const Index &Ix, UnitSink &Sink) {
  // The pairs of a larger union are too many, and most members go unused.
  constexpr size_t MaxFields = 4;
  for (const RecordDecl *Union : Ix.all<RecordDecl>()) {
    if (!Union->isUnion() || !Union->isThisDeclarationADefinition())
      continue;
    std::vector<const FieldDecl *> Used;
    llvm::copy_if(Union->fields(), std::back_inserter(Used),
                  [&](const FieldDecl *Field) {
                    return (Field->getType()->isPointerType() ||
                            Field->getType()->isIntegerType()) &&
                           !Ix.referencesTo(Field).empty();
                  });
    if (Used.size() <= MaxFields)
      for (const FieldDecl *Gone : Used)
        for (const FieldDecl *Kept : Used)
          if (Gone != Kept)
            merge(Ix, Gone, Kept, Sink);
  }
}
