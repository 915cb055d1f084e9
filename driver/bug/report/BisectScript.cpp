//===- BisectScript.cpp - A script for git bisect run ---------------------===//

#include "driver/bug/Steps.h"
#include "driver/bug/guards/Guards.h"
#include "driver/bug/report/Regression.h"
#include "runtime/recipe/Script.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

static std::string verdictOfProgram(const Expectation::Behaviour &Right) {
  return formatv(
      R"((cd "$work" && exec timeout {0} {1}./out) >"$work/actual" </dev/null
[ $? = {2} ] && printf %b {3} | cmp -s - "$work/actual" || exit 1
)",
      ProgramSeconds,
      Right.Launcher.empty() ? "" : quoteAll(Right.Launcher) + " ",
      Right.Status, quote(escapedForPrintf(Right.Output)));
}

/// Commands that exit with 1 if the compile in `$status` and `$work` was bad,
/// and with 125 if it failed for another reason.
static std::string verdictOf(const Finding &F, const Expectation &Right) {
  auto InLog = [](StringRef Pattern) {
    return "grep -aqE -e " + quote(Pattern) + " \"$work/log\"";
  };
  std::string IsBad;
  if (Right.Compile == Expectation::Rejects)
    IsBad = "[ $status = 0 ]";
  else if (Right.Seconds > 0)
    IsBad = "[ $status = 124 ]";
  else if (Right.Bytes)
    IsBad = InLog(anyOf({std::begin(LackOfMemory), std::end(LackOfMemory)}));
  else if (F.Symptom.Wants == Expect::Crashes)
    IsBad = "[ $status -gt 128 ] || " + InLog(AnyCrash);
  else if (!Right.Forbidden.empty())
    IsBad = InLog(Right.Forbidden);
  std::string Text = IsBad.empty() ? "" : "if " + IsBad + "; then exit 1; fi\n";
  Text += formatv("[ $status -le {0} ] || exit 125\n",
                  int(Right.Compile != Expectation::Accepts));
  if (!Right.Instruction.empty())
    Text += formatv("{0}sed -En {1} \"$work/out\" | grep -aqE -e {2}\n",
                    Right.HasInstruction ? "" : "! ", quote(InstructionFilter),
                    quote(Right.Instruction));
  return Right.Run ? Text + verdictOfProgram(*Right.Run) : Text;
}

Error pma::makeBisectScript(Bug &B) {
  const std::optional<Expectation> Right = B.Is->expectation(B);
  if (!Right)
    return Error::success();
  std::string Compile = commandIn(
      {quote, B.Command.isCC1() ? "\"$@\" -cc1" : "\"$@\"", "\"$work/out\"",
       "\"$here\"/" + quote(B.Names.front()), "\"$here\"/"},
      B, *Right);
  if (Right->Seconds > 0)
    Compile = formatv("timeout {0} {1}", Right->Seconds, Compile);
  if (Right->Bytes)
    Compile = formatv("(ulimit -d {0}; exec {1})", Right->Bytes >> 10, Compile);
  B.Attachments.emplace_back("bisect.sh", formatv(R"(#!/bin/sh
# {0}. In the compiler's source tree:
#   git bisect run PATH/bisect.sh 'BUILD COMMAND' COMPILER [FLAGS...]
# Exits with 0 for a good commit, 1 for a bad one, and 125 if it cannot tell.
[ $# -ge 2 ] || {{ sed -n '3s/^# *//p' "$0" >&2; exit 255; }
sh -c "$1" || exit 125
shift
here=$(dirname "$0")
work=$(mktemp -d) || exit 255
trap 'rm -rf "$work"' EXIT
export LC_ALL=C LLVM_DISABLE_SYMBOLIZATION=1 TMPDIR="$work"
ulimit -c 0
{1} >"$work/log" 2>&1
status=$?
{2})",
                                                  GeneratedMark, Compile,
                                                  verdictOf(B, *Right)));
  return Error::success();
}
