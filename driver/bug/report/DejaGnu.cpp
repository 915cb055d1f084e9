//===- DejaGnu.cpp - A regression test for GCC's suite --------------------===//

#include "driver/bug/Bug.h"
#include "runtime/recipe/Recipe.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

/// \p Text as a word in a directive.
static std::string tclQuote(StringRef Text) {
  std::string Quoted = "\"";
  for (auto [I, Byte] : enumerate(Text)) {
    // Nor may it end the comment that it stands in.
    bool EndsComment = Byte == '/' && I && Text[I - 1] == '*';
    if (isPrint(Byte) && !EndsComment && !StringRef("\\\"$[]{}").contains(Byte))
      Quoted += Byte;
    else
      raw_string_ostream(Quoted) << format("\\%03o", uint8_t(Byte));
  }
  return Quoted + '"';
}

Error pma::writeDejaGnu(Bug &B) {
  if (!B.C.DejaGnu || !B.knowsRightResult())
    return Error::success();
  std::string Text = formatv("/* {0}. */\n", GeneratedMark);
  auto Add = [&](const std::string &Directive) {
    Text += "/* { " + Directive + " } */\n";
  };
  Add(B.isWrongCode() ? "dg-do run"
      : B.links()     ? "dg-do link"
                      : "dg-do compile");
  Add("dg-options " + tclQuote(join(B.Command.flagWords(), " ")));
  if (B.isWrongCode()) {
    if (!B.SelfChecking)
      Add("dg-output " +
          tclQuote("^" +
                   Regex::escape(B.regressionOutput().split('\n').first)));
    if (!B.Right->Run->succeeded())
      Add("dg-shouldfail \"it exits with a status\"");
  } else if (B.Guards.empty() && B.Symptom.Wants != builtin::Expect::Hangs) {
    Add("dg-excess-errors \"the code is invalid\"");
  }
  if (B.Names.size() > 1)
    Add("dg-additional-sources " + tclQuote(join(drop_begin(B.Names), " ")));
  return B.write(B.nameFor("regression-dg"),
                 Text + "\n" + B.regressionSource().str());
}
