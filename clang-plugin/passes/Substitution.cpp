//===- Substitution.cpp - Template arguments in place of parameters -------===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;
using namespace pma;

static Substitution::const_iterator bindingAt(const Index &Ix, TokenIndex I,
                                              const Substitution &Names) {
  return Ix.Toks.isAny(I - 1, {".", "->", "::"}) ? Names.end()
                                                 : Names.find(Ix.Toks[I]);
}

/// The parts of \p Text between the commas that no bracket holds.
static std::vector<StringRef> itemsOf(StringRef Text) {
  std::vector<StringRef> Items;
  int Depth = 0;
  size_t Begin = 0;
  for (auto [Place, C] : enumerate(Text)) {
    Depth += StringRef("<([{").contains(C) - StringRef(">)]}").contains(C);
    if (C == ',' && Depth == 0)
      Items.push_back(Text.slice(std::exchange(Begin, Place + 1), Place));
  }
  Items.push_back(Text.substr(Begin));
  return Items;
}

/// The item of a list in \p Within that the `...` at \p Dots expands.
static Span patternBefore(const Tokens &Toks, Span Within, TokenIndex Dots) {
  TokenIndex Begin = Dots;
  while (Begin > Within.Begin &&
         !Toks.isAny(Begin - 1, {",", "(", "{", "<", ";"})) {
    TokenIndex Angle = Toks.openingAngle(--Begin);
    Begin = Toks.closes(Begin) ? Toks.partner(Begin) : std::min(Begin, Angle);
  }
  return {std::max(Begin, Within.Begin), Dots};
}

/// \p Pattern once for each argument of its pack; nothing if that is not bound.
static std::optional<std::string> expanded(const Index &Ix, Span Pattern,
                                           const Substitution &Names) {
  // The pack is the name with the most arguments, or the last of them.
  StringRef Pack;
  std::vector<StringRef> Arguments;
  for (TokenIndex I = Pattern.Begin; I < Pattern.End; ++I)
    if (auto Bound = bindingAt(Ix, I, Names); Bound != Names.end())
      if (std::vector<StringRef> Items = itemsOf(Bound->second);
          Items.size() >= Arguments.size())
        std::tie(Pack, Arguments) = std::pair(Bound->first(), Items);
  if (Pack.empty() || Ix.Toks.isName(Pattern.End + 1))
    return std::nullopt;
  std::vector<std::string> Copies;
  Substitution One = Names;
  for (StringRef Argument : Arguments) {
    // An argument may be an expansion itself.
    bool IsExpansion = Argument.consume_back("...");
    One[Pack] = Argument.trim();
    Copies.push_back(substituted(Ix, Pattern, One) +
                     (IsExpansion ? "..." : ""));
  }
  return llvm::join(Copies, ", ");
}

std::string pma::substituted(const Index &Ix, Span S,
                             const Substitution &Names) {
  Rewrite R(Ix.Toks);
  // From the end, where each expansion shows itself.
  for (TokenIndex I = S.End; I-- > S.Begin;) {
    Span Pattern = Ix.Toks[I] == "..." ? patternBefore(Ix.Toks, S, I) : Span();
    if (std::optional<std::string> Text = expanded(Ix, Pattern, Names)) {
      R.replace({Pattern.Begin, I + 1}, *Text);
      I = Pattern.Begin;
    } else if (auto Bound = bindingAt(Ix, I, Names); Bound != Names.end()) {
      R.replace(I, Bound->second);
    }
  }
  return R.preview(S);
}

Substitution pma::bindArguments(const Index &Ix,
                                const TemplateParameterList *Parameters,
                                ArrayRef<Span> Arguments) {
  Substitution Names;
  for (auto [I, Parameter] : enumerate(*Parameters)) {
    if (!Parameter->getIdentifier())
      continue;
    Span Whole = Ix.spanOf(Parameter->getSourceRange());
    std::string Value;
    if (I < Arguments.size())
      Value = Ix.Toks.text({Arguments[I].Begin, Parameter->isParameterPack()
                                                    ? Arguments.back().End
                                                    : Arguments[I].End});
    else if (TokenIndex Equals = Ix.Toks.find(Whole, "="); Equals != NoToken)
      Value = substituted(Ix, {Equals + 1, Whole.End}, Names);
    else
      continue;
    Names[Parameter->getName()] = Value;
  }
  return Names;
}
