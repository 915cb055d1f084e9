//===- FlattenStruct.cpp - Scalars in place of structs and unions ---------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// `: m(x) {` to `{ m = x;`, for the member's name at \p Name.
static void assignInBody(const Index &Ix, TokenIndex Name, Rewrite &R) {
  const Tokens &Toks = Ix.Toks;
  TokenIndex End = Toks.skip(Name + 1), Brace = End;
  while (Brace < Toks.size() && (Toks[Brace] != "{" || Toks.isName(Brace - 1)))
    Brace = Toks.skip(Brace);
  R.removeClause({Name, End});
  if (Span Value{Name + 2, End - 1})
    R.insertAfter(Brace, Toks[Name] + " = " + Toks.text(Value) + ";");
}

/// Whether \p Element is a literal that fills a part of \p Field, as the 0 of
/// `{0}` does in place of `{{0}}`.
static bool lacksBraces(const Index &Ix, const FieldDecl *Field, Span Element) {
  return Field->getType()->isRecordType() && Element.size() == 1 &&
         !Ix.Toks.isName(Element.Begin);
}

/// What \p Element gives to \p Field as a whole: `{.a.b = 1}` for
/// `.outer.field.a.b = 1`.
static std::string valueFor(const Index &Ix, const FieldDecl *Field,
                            Span Element) {
  Span Value = withoutDesignators(Ix, Element);
  TokenIndex Name =
      Ix.Toks.find({Element.Begin, Value.Begin}, Field->getName());
  bool FillsPart = Name != NoToken && Name + 2 < Value.Begin;
  std::string Text =
      Ix.Toks.text(FillsPart ? Span{Name + 1, Value.End} : Value).str();
  return FillsPart || lacksBraces(Ix, Field, Value) ? "{" + Text + "}" : Text;
}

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
    else if (Ix.Toks.isAny(Use.At + 1, {"(", "{"}))
      assignInBody(Ix, Use.At, R);
  std::vector<std::string> Values;
  if (Parts.Initializer)
    Values.push_back((" " + Ix.Toks.text(Parts.Initializer)).str());
  for (Span Element : initializersOf(Ix, Field)) {
    R.removeItem(Element);
    std::string Value = " = " + valueFor(Ix, Field, Element);
    if (Values.size() < MaxValues && !llvm::is_contained(Values, Value))
      Values.push_back(Value);
  }
  if (Values.empty())
    Values.emplace_back();
  Span Bare{Parts.Whole.Begin,
            std::min(Parts.bare().End, Ix.Toks.find(Parts.bare(), ":"))};
  for (const std::string &Value : Values)
    Sink.add(Rewrite(R).insertBefore(
        Home.Begin, exportOf(Ix, Home) + Ix.Toks.text(Parts.Specifiers) + " " +
                        Ix.Toks.text(Bare) + Value + ";\n"));
}

/// A struct with one field becomes that field's type.
static void dissolve(const Index &Ix, const FieldDecl *Field, UnitSink &Sink) {
  const RecordDecl *Record = Field->getParent();
  Declarator Parts = declaratorOf(Ix, Field);
  Span Interior = interiorOf(Ix, Record),
       Definition = Ix.spanOf(Record->getSourceRange());
  if (!Parts || Interior != extentOf(Ix, Field) || !Parts.IsAlone ||
      Record->getDescribedTemplate() || Ix.Toks[Parts.Name + 1] == "[")
    return;
  StringRef Type = Ix.Toks.text({Parts.Specifiers.Begin, Parts.Name});
  Rewrite R = Sink.rewrite();
  if (Record->isEmbeddedInDeclarator())
    R.replace(Definition, Type);
  else
    removeEntity(Ix, Record, R);
  for (const Reference &Use : Ix.referencesTo(Record))
    if (Span Name = qualifiedName(Ix, Use.At); !Definition.contains(Use.At)) {
      R.replace(Name, Type);
      // Each object starts as the field did.
      if (Parts.Initializer && Ix.Toks.isName(Name.End) &&
          Ix.Toks[Name.End + 1] == ";")
        R.insertAfter(Name.End, " " + Ix.Toks.text(Parts.Initializer));
    }
  for (const Reference &Use : Ix.referencesTo(Field)) {
    if (!Use.E)
      continue;
    R.remove({Use.At - 1, Use.At + 1});
    if (Ix.Toks[Use.At - 1] == "->")
      R.insertBefore(Ix.spanOf(Use.E).Begin, "*");
  }
  for (Span Element : initializersOf(Ix, Field)) {
    Span Value = withoutDesignators(Ix, Element);
    if (TokenIndex Name =
            Ix.Toks.find({Element.Begin, Value.Begin}, Field->getName());
        Name != NoToken) {
      bool IsOnly = Name - 1 == Element.Begin && Name + 2 == Value.Begin;
      R.remove({Name - 1, IsOnly ? Value.Begin : Name + 1});
      // The braces are needed as long as a designator is left.
      if (!IsOnly)
        continue;
    }
    TokenIndex Brace = Element.Begin - 1;
    auto IsOwn = [&](const InitListExpr *List) {
      return Ix.spanOf(List) == Span{Brace, Element.End + 1} &&
             !List->getType().isNull() &&
             List->getType()->getAsRecordDecl() == Record;
    };
    // The braces may be those of a struct around it.
    if (lacksBraces(Ix, Field, Value) ||
        llvm::none_of(Ix.all<InitListExpr>(), IsOwn))
      continue;
    // `S{x}` is x, and `S s{x}` needs an equals sign.
    if (Ix.Toks[Brace - 1] == Record->getName())
      R.keepOnly({Brace - 1, Element.End + 1}, Element);
    else
      R.replace(Brace, Ix.Toks.isName(Brace - 1) ? " = " : "")
          .remove(Element.End);
  }
  Sink.add(R);
}

void pma::findFlattenStruct(const Index &Ix, UnitSink &Sink) {
  for (const FieldDecl *Field : Ix.all<FieldDecl>()) {
    if (dependsOnOutside(Ix, extentOf(Ix, Field)))
      continue;
    // That of an Objective-C class is in no record.
    if (Field->getParent())
      dissolve(Ix, Field, Sink);
    makeGlobal(Ix, Field, Sink);
  }
}
