#include "clang-plugin/resident/dialect/Respelling.h"
#include "clang/Sema/Sema.h"

using namespace llvm;
using namespace pma;

/// GCC takes `this Self &&self` under any standard, and its library uses that.
constexpr StringRef WantsObjectParameters = "// Explicit object parameters";

static void noteObjectParameters(Respelling &R) {
  const Tokens &Toks = R.Toks;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks[I] == "(" && Toks[I + 1] == "this" && Toks.isWord(I + 2))
      return R.provide(WantsObjectParameters);
}

std::string pma::emulateDialect(Program &Text) {
  Respelling R(Text);
  for (auto Respell : {respellStatements, respellReflection, respellBuiltins,
                       respellFloats, noteObjectParameters})
    Respell(R);
  const std::string Prelude = R.takePrelude();
  // In a system header, no flag makes an error of an extension.
  return Prelude.empty() ? "" : "#pragma clang system_header\n" + Prelude;
}

std::shared_ptr<void> pma::prepareFor(StringRef Prelude, clang::Sema &Actions) {
  // The macros and keywords of the standard in force are settled by now.
  auto &Language = const_cast<clang::LangOptions &>(Actions.getLangOpts());
  if (Language.CPlusPlus11 && Prelude.contains(WantsObjectParameters))
    Language.CPlusPlus23 = true;
  return declareFloatTypes(Actions, Prelude);
}
