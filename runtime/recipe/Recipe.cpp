#include "runtime/recipe/Recipe.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/SmallVector.h"

#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

std::string Recipe::scriptWith(StringRef Commands) const {
  std::string Text = formatv(R"(#!/bin/sh
# {0}. Exits with 0 if the files in the current
# folder show the bug. C-Reduce and C-Vise can use it too.
export LC_ALL=C LLVM_DISABLE_SYMBOLIZATION=1
ulimit -c 0
{1})",
                             GeneratedMark, Helpers);
  for (const Check &C : Checks)
    Text += "\n# " + C.Comment + "\n" + C.Name + "() {\n" + C.Body + "}\n";
  return Text + "\n" + Commands.str();
}

std::string Recipe::script(ArrayRef<size_t> Order) const {
  auto All = to_vector(seq(Checks.size()));
  std::string Calls;
  for (size_t I : Order.empty() ? ArrayRef(All) : Order)
    Calls +=
        formatv("{0} || exit $(({1} + $?))\n", Checks[I].Name, 10 * (I + 1));
  return scriptWith(Calls);
}

std::optional<Rejection> pma::decodeStatus(int Status) {
  if (Status < 10 || (Status % 10 != 1 && Status % 10 != 2))
    return std::nullopt;
  return Rejection{size_t(Status / 10 - 1), Status % 10 == 1};
}

static std::string expect(StringRef Text, StringRef Otherwise) {
  // To grep, each line would be a pattern of its own.
  if (Text.contains('\n'))
    return formatv(
        "  case $(cat compiler.log) in *{0}*) ;; *) return {1} ;; esac\n",
        quote(Text), Otherwise);
  return formatv("  grep -aqF -e {0} compiler.log || return {1}\n", quote(Text),
                 Otherwise);
}

// No compile takes minutes of CPU time. The limit ends one that hangs, where no
// reducer is watching. Compilers write in small pieces, which a file takes far
// sooner than a pipe.
static std::string captured(const Words &Command,
                            StringRef Log = "compiler.log") {
  return formatv("  {{ (ulimit -t 300; exec {0}); } >{1} 2>&1",
                 quoteAll(Command), Log)
      .str();
}

Check pma::crashCheck(const Words &Command, const Signature &Pieces) {
  std::string Body = captured(Command) + " && return 1\n";
  if (Pieces.empty())
    Body += "  [ $? -ge 128 ] && return 0\n" +
            expect("PLEASE submit a bug report", "2");
  for (const std::string &Piece : Pieces)
    Body += expect(Piece, "2");
  return {"crashes",
          Pieces.empty() ? "The compiler crashes."
                         : "The compiler crashes in the same way.",
          Body};
}

Check pma::matchCheck(const Words &Command, StringRef Text) {
  return {"complains", "The compiler prints the same message.",
          captured(Command) + "\n  failed=$(($? != 0))\n" +
              expect(Text, "$((1 + failed))")};
}

Check pma::hangCheck(const Words &Command, double Seconds) {
  return {"hangs", "The compiler does not finish.",
          formatv("  timeout -k 1 {0} {1} >/dev/null 2>&1 && return 1\n  [ $? "
                  "= 124 ] || return 2\n",
                  Seconds, quoteAll(Command))};
}

Check pma::acceptCheck(const Words &Command) {
  return {"is_valid", "Another compiler accepts the code.",
          captured(Command, "/dev/null") + " || return 2\n"};
}
