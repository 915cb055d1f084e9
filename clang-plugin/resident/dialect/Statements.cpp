//===- Statements.cpp - Contracts and `template for` ----------------------===//

#include "clang-plugin/resident/dialect/Respelling.h"
#include "runtime/lexical/NewSyntax.h"

using namespace llvm;
using namespace pma;

constexpr StringRef FirstElements = R"(
template <class T, class... More> constexpr T &&__pma_first(T &&t, More &&...) {
  return static_cast<T &&>(t);
}
constexpr __pma_any __pma_first() { return {}; }
template <class T> constexpr decltype(auto) __pma_element(T &&t) {
  if constexpr (requires { *t.begin(); })
    return *t.begin();
  else if constexpr (requires { *t; })
    return *t;
  else
    return __pma_any();
})";

/// Makes a loop whose variable has the first element of the range. The head
/// becomes a macro's call, whose arguments stay where they are.
static void respellExpansion(Respelling &R, const Expansion &For) {
  const Tokens &Toks = R.Toks;
  R.provideAny();
  R.provide(FirstElements);
  // To the preprocessor, only parentheses hide a comma.
  std::string Variable = "v";
  for (TokenIndex I = For.Variable.Begin; I < For.Variable.End;
       I = Toks[I] == "(" ? Toks.skip(I) : I + 1)
    if (Toks[I] == ",")
      Variable += ", v" + std::to_string(I - For.Variable.Begin);
  R.overwrite({For.Variable.End, For.Range.Begin}, ",");
  const bool IsList = Toks[For.Range.Begin] == "{";
  if (IsList)
    for (TokenIndex Brace : {For.Range.Begin, For.Range.End - 1})
      R.overwrite({Brace, Brace + 1}, "");
  const bool HasInit = Toks.find(For.Variable, ";") != NoToken;
  R.expandTo({For.Head.Begin, For.Head.Begin + 2},
             "for (" + Variable + " = " +
                 (IsList ? "__pma_first" : "__pma_element") + "(__VA_ARGS__)" +
                 (HasInit ? ";)" : "; 0;)"),
             "(" + Variable + ", ...)");
}

void pma::respellStatements(Respelling &R) {
  const Tokens &Toks = R.Toks;
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    if (!Toks.isWord(I))
      continue;
    if (const Expansion For = expansionAt(Toks, I)) {
      respellExpansion(R, For);
    } else if (const Span Contract = contractAt(Toks, I)) {
      R.overwrite(Contract, "");
    } else if (Toks[I] == "contract_assert" && Toks[I + 1] == "(") {
      R.provide("#define contract_assert(...) (void)bool(__VA_ARGS__)");
    }
  }
}
