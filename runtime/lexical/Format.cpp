//===- Format.cpp - Lays the result out with clang::format ----------------===//

#include "clang/Format/Format.h"
#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Outline.h"

using namespace llvm;
using namespace pma;

/// clang::format recurses on nesting, and is slow on what is large.
static bool isSafeToFormat(const Tokens &Toks, Span File) {
  constexpr uint32_t MaxTokens = 200000, MaxDepth = 64, MaxStatement = 2000;
  uint32_t Depth = 0, Statement = 0;
  for (TokenIndex I = File.Begin; I < File.End; ++I) {
    Depth += Toks.isAny(I, {"(", "[", "{"}) - Toks.closes(I);
    Statement = Toks.isAny(I, {";", ","}) ? 0 : Statement + 1;
    if (Depth > MaxDepth || Statement > MaxStatement)
      return false;
  }
  return File.size() <= MaxTokens;
}

void pma::findFormat(const Tokens &Toks, UnitSink &Sink) {
  clang::format::FormatStyle Style = clang::format::getLLVMStyle();
  Style.MaxEmptyLinesToKeep = 0;
  Style.ReflowComments = {}; // Never.
  Style.BreakStringLiterals = false;

  for (auto [I, Bytes, File] :
       enumerate(Toks.program().files(), Toks.files())) {
    if (&Toks.program().language(I) != &Language::CFamily ||
        !isSafeToFormat(Toks, File))
      continue;
    Style.Language = Toks.find(File, "@") == NoToken
                         ? clang::format::FormatStyle::LK_Cpp
                         : clang::format::FormatStyle::LK_ObjC;
    std::string Code = Toks.program().text(Bytes).ltrim().str();
    Expected<std::string> Formatted = clang::tooling::applyAllReplacements(
        Code, clang::format::reformat(Style, Code,
                                      clang::tooling::Range(0, Code.size())));
    if (Formatted)
      Sink.add(Sink.rewrite().replaceBytes(
          Bytes, StringRef(*Formatted).rtrim() + (Code.empty() ? "" : "\n")));
    else
      consumeError(Formatted.takeError());
  }
  tidySpacing(Toks, Sink);
}
