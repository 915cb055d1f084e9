//===- InlineConcept.cpp - A concept's definition for its uses ------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// The `B` of `template <class T> concept A = B<T>;`, or an empty span.
static Span forwardedName(const Index &Ix, const ConceptDecl *Concept) {
  const auto *Other = dyn_cast<ConceptSpecializationExpr>(
      Concept->getConstraintExpr()->IgnoreParens());
  if (!Other)
    return {};
  TokenIndex Name = Ix.tokenAt(Other->getConceptNameLoc());
  return listAt(Ix, Name + 1).Items.size() ==
                 Concept->getTemplateParameters()->size()
             ? Span{qualifiedName(Ix, Name).Begin, Name + 1}
             : Span();
}

/// The definition of \p Concept for \p Arguments, fit to be an operand. If that
/// is a literal, a requires-expression still evaluates any `decltype` in them.
static std::string definitionFor(const Index &Ix, const ConceptDecl *Concept,
                                 ArrayRef<Span> Arguments) {
  const Expr *Definition = Concept->getConstraintExpr();
  if (isa<CXXBoolLiteralExpr>(Definition))
    for (Span Type : Arguments)
      if (Type && Ix.Toks[Type.Begin] == "decltype" &&
          Ix.Toks.skip(Type.Begin + 1) == Type.End)
        return ("requires { " + Ix.Toks.text({Type.Begin + 2, Type.End - 1}) +
                "; }")
            .str();
  std::string Text = substituted(
      Ix, Ix.spanOf(Definition),
      bindArguments(Ix, Concept->getTemplateParameters(), Arguments));
  return isPrimary(Definition) ? Text : "(" + Text + ")";
}

static void inlineConcept(const Index &Ix, const ConceptDecl *Concept,
                          UnitSink &Sink) {
  const TemplateParameterList *Parameters = Concept->getTemplateParameters();
  Span Forwarded = forwardedName(Ix, Concept);
  Rewrite R = Sink.rewrite().remove(extentOf(Ix, Concept));
  for (const Reference &Use : Ix.referencesTo(Concept)) {
    Span Name = qualifiedName(Ix, Use.At);
    std::vector<Span> Arguments = listAt(Ix, Use.At + 1).Items;
    bool IsExpression = Arguments.size() >= Parameters->size() &&
                        !Ix.Toks.isName(Name.End) &&
                        Ix.Toks[Name.Begin - 1] != "->";
    if (IsExpression) {
      R.replace(Name, definitionFor(Ix, Concept, Arguments));
    } else if (Forwarded) {
      R.replace({Name.Begin, Use.At + 1}, Ix.Toks.text(Forwarded));
    } else {
      // `template <C T>` to `template <class T> requires ...`.
      TokenIndex Close = Name.End;
      while (Close < Ix.Toks.size() && !Ix.Toks.isAny(Close, {">", ";", "<"}))
        Close = Ix.Toks.skip(Close);
      bool IsNamed = Ix.Toks.isName(Name.End);
      if ((!IsNamed && !Ix.referencesTo(Parameters->getParam(0)).empty()) ||
          Ix.Toks[Close] != ">" || Ix.Toks[Close + 1] == "requires")
        return;
      Arguments.insert(Arguments.begin(), {Name.End, Name.End + IsNamed});
      R.replace(Name, "class")
          .insertAfter(Close, " requires " +
                                  definitionFor(Ix, Concept, Arguments) + " ");
    }
  }
  Sink.add(R);
}

void pma::findInlineConcept(const Index &Ix, UnitSink &Sink) {
  for (const ConceptDecl *Concept : Ix.all<ConceptDecl>())
    if (Ix.spanOf(Concept->getConstraintExpr()) &&
        !Ix.referencesTo(Concept).empty())
      inlineConcept(Ix, Concept, Sink);
}
