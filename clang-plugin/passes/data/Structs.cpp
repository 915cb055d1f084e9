//===- Structs.cpp - Scalars in place of structs and unions ---------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// One global stands for the field of every object.
static void makeGlobal(const Index &Ix, const FieldDecl *Field,
                       UnitSink &Sink) {
  constexpr size_t MaxValues = 3;
  Declarator Parts = declaratorOf(Ix, Field);
  Span Home = outermostAround(Ix, Field);
  if (!Parts || !Home || Ix.referencesTo(Field).empty())
    return;
  Rewrite R = Sink.rewrite();
  removeDeclarator(Ix, Field, R);
  for (const Reference &Use : Ix.referencesTo(Field))
    if (Use.E)
      R.keepOnly(Ix.spanOf(Use.E), {Use.At, Use.At + 1});
  std::vector<std::string> Values;
  for (Span Element : initializersOf(Ix, Field)) {
    R.removeItem(Element);
    std::string Value = (" = " + Ix.Toks.text(Element)).str();
    if (Values.size() < MaxValues && !llvm::is_contained(Values, Value))
      Values.push_back(Value);
  }
  if (Values.empty())
    Values.emplace_back();
  Span Bare{Parts.Whole.Begin,
            std::min(Parts.Whole.End, Ix.Toks.find(Parts.Whole, ":"))};
  for (const std::string &Value : Values)
    Sink.add(Rewrite(R).insertBefore(Home.Begin,
                                     Ix.Toks.text(Parts.Specifiers) + " " +
                                         Ix.Toks.text(Bare) + Value + ";\n"));
}

/// A struct with one field becomes that field's type.
static void dissolve(const Index &Ix, const FieldDecl *Field, UnitSink &Sink) {
  const RecordDecl *Record = Field->getParent();
  Declarator Parts = declaratorOf(Ix, Field);
  Span Interior = interiorOf(Ix, Record),
       Definition = Ix.spanOf(Record->getSourceRange());
  if (!Parts || Interior != extentOf(Ix, Field) || !Parts.IsAlone ||
      Ix.Toks[Parts.Name + 1] == "[")
    return;
  StringRef Type = Ix.Toks.text({Parts.Specifiers.Begin, Parts.Name});
  Rewrite R = Sink.rewrite();
  if (Record->isEmbeddedInDeclarator())
    R.replace(Definition, Type);
  else
    removeEntity(Ix, Record, R);
  for (const Reference &Use : Ix.referencesTo(Record))
    if (!Definition.contains(Use.At))
      R.replace(qualifiedName(Ix, Use.At), Type);
  for (const Reference &Use : Ix.referencesTo(Field)) {
    if (!Use.E)
      continue;
    R.remove({Use.At - 1, Use.At + 1});
    if (Ix.Toks[Use.At - 1] == "->")
      R.insertBefore(Ix.spanOf(Use.E).Begin, "*");
  }
  for (Span Element : initializersOf(Ix, Field))
    if (Ix.Toks.partner(Element.Begin - 1) == Element.End)
      R.keepOnly({Element.Begin - 1, Element.End + 1}, Element);
  Sink.add(R);
}

void pma::findStructs(const Index &Ix, UnitSink &Sink) {
  for (const FieldDecl *Field : Ix.all<FieldDecl>()) {
    if (Field->isTemplated())
      continue;
    dissolve(Ix, Field, Sink);
    makeGlobal(Ix, Field, Sink);
  }
}
