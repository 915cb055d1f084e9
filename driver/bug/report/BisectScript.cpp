//===- BisectScript.cpp - A script for git bisect run ---------------------===//

#include "driver/bug/Bug.h"
#include "driver/bug/report/Regression.h"
#include "runtime/recipe/Recipe.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;
using builtin::Expect;

/// Commands that exit with 1 if the compile in `$status` and `$work` was bad.
static std::string verdictOf(const Finding &F) {
  if (F.isWrongCode())
    return formatv(R"([ $status = 0 ] || exit 125
(cd "$work" && exec timeout {0} {1}./out) >"$work/actual" </dev/null
[ $? = {2} ] && printf %b {3} | cmp -s - "$work/actual" || exit 1
)",
                   ProgramSeconds,
                   F.Symptom.What.Launcher.empty()
                       ? ""
                       : quoteAll(F.Symptom.What.Launcher) + " ",
                   F.Right->Run->Code,
                   quote(escapedForPrintf(F.Right->Output)));
  std::string IsBad =
      F.Symptom.Wants == Expect::Hangs ? "[ $status = 124 ]"
      : F.Symptom.Wants == Expect::Prints
          ? "grep -aqF -e " + quote(lineOfMessage(F)) + " \"$work/log\""
          : "[ $status -gt 128 ] || grep -aqE " + quote(AnyCrash) +
                " \"$work/log\"";
  return formatv("if {0}; then exit 1; fi\n[ $status -le {1} ] || exit 125\n",
                 IsBad, mustCompile(F) ? 0 : 1);
}

Error pma::makeBisectScript(Bug &B) {
  if (!B.knowsRightResult())
    return Error::success();
  std::string Compile = commandIn(
      {quote, B.Command.isCC1() ? "\"$@\" -cc1" : "\"$@\"", "\"$work/out\"",
       "\"$here\"/" + quote(B.Names.front()), "\"$here\"/"},
      B);
  if (B.Symptom.Wants == Expect::Hangs)
    Compile = formatv("timeout {0} {1}", B.Symptom.What.Seconds, Compile);
  B.Attachments.emplace_back("bisect.sh",
                             formatv(R"(#!/bin/sh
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
                                     GeneratedMark, Compile, verdictOf(B)));
  return Error::success();
}
