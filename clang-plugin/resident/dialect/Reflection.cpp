//===- Reflection.cpp - `^^x`, `[: x :]` and their kin --------------------===//
//
// A reflection becomes a constant. A splice becomes what it names, if the
// tokens tell that; Clang then checks how it is used. Any other splice gives a
// value or a type that fits anywhere.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/resident/dialect/Respelling.h"
#include "runtime/lexical/NewSyntax.h"
#include "llvm/Support/DJB.h"

using namespace llvm;
using namespace pma;

/// Errors about this type count, since it stands for std::meta::info alone.
constexpr StringRef Info = R"(
struct __reflection {
  unsigned id;
  friend constexpr bool operator==(__reflection, __reflection) = default;
};
constexpr __reflection __operand_of_splice(__reflection r) { return r; })";

constexpr StringRef Unknowns = R"(
template <auto> struct __pma_spliced : __pma_any { using __pma_any::__pma_any; };
template <class T> __pma_any &__pma_splice(T &&);
template <class T> __pma_any &operator->*(T &&, __pma_any &);)";

static std::string constantFor(Respelling &R, Span Reflection) {
  R.provide(Info);
  return "__reflection{" +
         std::to_string(djbHash(R.Toks.text(operandOfReflection(Reflection)))) +
         "u}";
}

/// The tokens of \p S on one line, with its reflections as constants.
static std::string lineOf(Respelling &R, Span S) {
  std::string Line;
  for (TokenIndex I = S.Begin; I < S.End;) {
    const Span Reflection = reflectionAt(R.Toks, I);
    Line += (Reflection ? constantFor(R, Reflection) : R.Toks[I].str()) + " ";
    I = Reflection ? Reflection.End : I + 1;
  }
  return Line;
}

/// Whether only a type, a template or a scope can stand where \p Splice does.
static bool standsForType(const Tokens &Toks, Span Splice) {
  return Toks.isAny(Splice.Begin - 1,
                    {"typename", "const", "new", "public", "private"}) ||
         Toks[Splice.End] == "::" || Toks.isName(Splice.End) ||
         (Toks[Splice.Begin - 1] == "=" &&
          Toks.isAny(Splice.Begin - 3, {"using", "namespace"}));
}

static void respellSplice(Respelling &R, Span Splice) {
  const Tokens &Toks = R.Toks;
  const Span Before{Splice.Begin - 1, Splice.Begin};
  if (Toks.isAny(Before.Begin, {"typename", "template"}) &&
      Toks[Splice.End] != "::")
    R.overwrite(Before, "");
  if (const Span Reflection = reflectionBehind(Toks, Splice))
    return R.expandTo(Splice, lineOf(R, operandOfReflection(Reflection)));
  R.provideAny();
  R.provide(Info);
  R.provide(Unknowns);
  const std::string Operand =
      "(__operand_of_splice(" + lineOf(R, operandOfSplice(Splice)) + "))";
  if (Toks.isAny(Before.Begin, {".", "->"}))
    return R.expandTo({Before.Begin, Splice.End}, "->*__pma_splice" + Operand);
  if (!standsForType(Toks, Splice))
    return R.expandTo(Splice, "__pma_splice" + Operand);
  if (Toks[Splice.Begin - 3] == "namespace")
    R.overwrite({Splice.Begin - 3, Splice.Begin - 2}, "using");
  R.expandTo(Splice, "__pma_spliced<" + Operand + ">");
}

/// `consteval { ... }` or the annotation `[[=value]]`, if one starts at \p I.
static Span compileTimeCodeAt(const Tokens &Toks, TokenIndex I) {
  if (Toks[I] == "consteval" && Toks[I + 1] == "{" &&
      (I == 0 || Toks.isAny(I - 1, {";", "{", "}", ":"})))
    return {I, Toks.skip(I + 1)};
  if (Toks[I] == "[" && Toks[I + 1] == "[" && Toks[I + 2] == "=")
    return {I, Toks.skip(I)};
  return {};
}

void pma::respellReflection(Respelling &R) {
  const Tokens &Toks = R.Toks;
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    if (const Span Reflection = reflectionAt(Toks, I))
      R.expandTo(Reflection, constantFor(R, Reflection));
    else if (const Span Splice = spliceAt(Toks, I))
      respellSplice(R, Splice);
    else
      R.overwrite(compileTimeCodeAt(Toks, I), "");
  }
}
