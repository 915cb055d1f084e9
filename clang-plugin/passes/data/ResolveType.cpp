//===- ResolveType.cpp - A trait's answer in place of the trait -----------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findResolveType(const Index &Ix, UnitSink &Sink) {
  Span Last;
  for (TypeLoc T : Ix.Types) {
    Span S = Ix.spanOf(T.getSourceRange());
    // A plain name may hold a trait alive as well, but not a class or a
    // parameter.
    bool IsComputed =
        T.getType()->getAs<TypedefType>() || T.getAs<DependentNameTypeLoc>() ||
        T.getAs<DecltypeTypeLoc>() ||
        (Ix.Toks[S.End - 1] == ">" &&
         T.getType()->getAs<TemplateSpecializationType>() &&
         T.getType()->getAs<TemplateSpecializationType>()->isTypeAlias());
    if (!S || !IsComputed || !Ix.isCXX() || T.getAs<QualifiedTypeLoc>() ||
        Last.contains(S) || T.getType()->containsUnexpandedParameterPack() ||
        Ix.Toks.isAny(S.Begin - 1, {"::", "~", "template"}))
      continue;
    ArrayRef<QualType> Seen = Ix.typesAt(S);
    QualType Type = !T.getType()->isDependentType() ? T.getType()
                    : Seen.size() == 1              ? Seen.front()
                                                    : QualType();
    std::string Text = spell(Ix, Type);
    bool MustBeClass = Ix.Toks[S.End] == "::" || isBase(Ix, S);
    if (Text.empty() || Tokens::count(Text) >= S.size() ||
        StringRef(Text).ends_with(")") || StringRef(Text).ends_with("]") ||
        (MustBeClass && !Type->isRecordType()) ||
        !isDeclaredAt(Ix, Type, S.Begin))
      continue;
    Sink.replace(S, Text);
    Last = S;
  }
}
