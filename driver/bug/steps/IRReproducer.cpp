//===- IRReproducer.cpp - The same bug, without Clang ---------------------===//
//
// A crash in the optimizer is repeated with opt, and one in code generation
// with llc. The tools must be of the compiler's own version.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/Steps.h"
#include "driver/bug/steps/Reproducer.h"
#include "runtime/recipe/Script.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

constexpr const char *Heading = "LLVM IR";

/// What Clang makes of the files with \p Flags: IR, or else assembly.
static std::optional<std::string> emit(Bug &B, const Words &Flags,
                                       bool AsIR = true) {
  CompileCommand Command = withFlags(B.Command, Flags);
  erase_if(Command.Flags, isActionFlag);
  Command.Action = {"-o", "emitted"};
  if (AsIR)
    Command.Action.emplace_back("-emit-llvm");
  if (!AsIR || !Command.isCC1())
    Command.Action.emplace_back("-S");
  // Debug information would name our folder.
  TestRun Run = B.Box.runScript(
      quoteAll(compileOf(Command).Command) +
          R"( "-fdebug-prefix-map=$PWD=." >/dev/null 2>&1 && cat emitted)",
      B.Files);
  return Run.passed() ? std::optional(Run.Output) : std::nullopt;
}

static void quoteAroundGuiltyPass(Bug &B) {
  for (bool AsIR : {true, false}) {
    std::optional<std::string> Before = emit(B, passLimit(B.Guilty.Number - 1),
                                             AsIR),
                               After =
                                   emit(B, passLimit(B.Guilty.Number), AsIR);
    if (!Before || !After)
      return;
    auto Attach = [&](StringRef Stem, StringRef Text) {
      B.Attachments.emplace_back(
          Stem.str() + (AsIR ? ".ll" : ".s"),
          formatv(AsIR ? "; {0}.\n{1}" : "/* {0}. */\n{1}", GeneratedMark,
                  Text));
    };
    Attach("before", *Before);
    // A pass of the back end leaves the IR alone.
    if (AsIR && Before == After)
      continue;
    Attach("after", *After);
    B.Quotes.emplace_back(
        Heading, AsIR ? "before.ll and after.ll are the IR before and after "
                        "the guilty pass."
                      : "before.ll is the IR. before.s and after.s are made of "
                        "it without and with the guilty pass.");
    return;
  }
}

static void reproduceCrash(Bug &B) {
  // All that follows the search may take a third of the time up to then.
  constexpr double Share = 1.0 / 3, LeastSeconds = 0.2;
  auto Explain = [&](const std::string &Why) {
    B.Quotes.emplace_back(Heading, "There is no reproducer: " + Why + ".");
    B.notice("no IR reproducer: " + Why);
  };
  const Words NoPasses = B.Command.isCC1()
                             ? Words{"-disable-llvm-passes"}
                             : Words{"-Xclang", "-disable-llvm-passes"};
  std::optional<std::string> Optimized = emit(B, {}),
                             IR = Optimized ? Optimized : emit(B, NoPasses);
  // Otherwise the bug is Clang's own.
  if (!IR)
    return;
  const char *Name = Optimized ? "llc" : "opt";
  const unsigned Major = B.Compiler.Number.getMajor();
  std::optional<std::string> Tool = llvmTool(Name, B.Command.program(), Major),
                             Reducer = llvmTool("llvm-reduce",
                                                B.Command.program(), Major);
  if (!Tool || !Reducer)
    return Explain(formatv("it needs {0} and llvm-reduce of LLVM {1}, which "
                           "Debian has in llvm-{1}",
                           Name, Major));
  B.Box.setPaths({Reproducer::FileName});
  Reproducer R(B, *IR);
  if (Optimized ? R.useLLC(*Tool) : R.useOpt(*Tool)) {
    double Seconds = B.SearchEnd + Share * (B.SearchEnd - B.C.Start) - now();
    StringRef Shortfall =
        R.shrink(*Reducer, std::max(LeastSeconds, Seconds - 3 * B.Seconds));
    B.Attachments.emplace_back(Reproducer::FileName, R.test());
    B.Attachments.emplace_back(Reproducer::ScriptName, R.script());
    B.Quotes.emplace_back(Heading, Shortfall);
  } else {
    Explain(std::string(Name) + " does not crash in the same way");
  }
  B.Box.setPaths(B.Names);
}

Error pma::makeIRReproducer(Bug &B) {
  if (B.Compiler.isClang() && !B.Compiler.Number.empty() &&
      !B.Command.isTool() && B.Names.size() == 1 &&
      !is_contained(B.Command.Action, "-fsyntax-only"))
    reproduceCrash(B);
  return Error::success();
}

Error pma::quoteIR(Bug &B) {
  if (B.Guilty.Number && B.Names.size() == 1)
    quoteAroundGuiltyPass(B);
  return Error::success();
}
