//===- Warnings.cpp - Warnings that the original does not get -------------===//

#include "driver/bug/guards/Guards.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;
using builtin::When;

/// Warnings that point to undefined behaviour, as GCC or Clang names them.
static Words dangerousWarnings(bool ForClang, bool ForCXX) {
  Words Names{"uninitialized",
              "return-type",
              "format",
              "format-nonliteral",
              "varargs",
              "free-nonheap-object",
              "array-bounds",
              "shift-count-overflow",
              "shift-count-negative",
              "int-to-pointer-cast",
              "nonnull",
              "main"};
  append_range(Names,
               ForClang ? Words{"return-stack-address", "unsequenced",
                                "excess-initializers", "zero-length-array",
                                "pointer-integer-compare", "main-return-type",
                                "incompatible-library-redeclaration",
                                "deprecated-non-prototype", "division-by-zero",
                                "null-dereference", "invalid-noreturn",
                                "string-compare", "undefined-internal",
                                "static-in-inline", "conditional-uninitialized"}
                        : Words{"return-local-addr", "sequence-point",
                                "div-by-zero", "builtin-declaration-mismatch"});
  if (!ForCXX)
    append_range(Names, Words{"incompatible-pointer-types", "int-conversion",
                              "implicit-int", "implicit-function-declaration",
                              "pointer-to-int-cast"});
  return Names;
}

static Words warningFlags(StringRef Compiler, const Words &Kinds) {
  Words Flags{"-Wno-unused-value"};
  for (const std::string &Kind : Kinds)
    Flags.push_back("-Werror=" + Kind);
  // Dropping a `const` is harmless, and reduction does it all the time.
  if (isClang(Compiler))
    Flags.emplace_back(
        "-Wno-error=incompatible-pointer-types-discards-qualifiers");
  return Flags;
}

Words pma::warningsFor(Bug &B, StringRef Compiler) {
  auto BuildFor = [&](const Words &Kinds) {
    CompileCommand Command =
        commandLike(B, Compiler, warningFlags(Compiler, Kinds));
    // GCC finds some only as it generates code.
    Command.Action = {isClang(Compiler) ? "-fsyntax-only" : "-S", "-O0"};
    return builtin::Build{Command.words()};
  };
  Words Kinds = dangerousWarnings(isClang(Compiler), B.Good->isCXX());
  for (size_t Before = 0;
       Kinds.size() != std::exchange(Before, Kinds.size());) {
    TestRun Run = B.observe(BuildFor(Kinds)).front();
    if (Run.passed())
      return warningFlags(Compiler, Kinds);
    StringRef Log = Run.Seen.Log;
    erase_if(Kinds, [&](const std::string &Kind) {
      return Log.contains("[-Werror=" + Kind + "]") ||
             Log.contains("[-Werror,-W" + Kind + "]");
    });
  }
  // The messages name narrower kinds than ours, so each is asked about alone.
  std::vector<builtin::Build> Builds;
  for (const std::string &Kind : Kinds)
    Builds.push_back(BuildFor({Kind}));
  Words Absent;
  for (auto [Kind, Run] : zip(Kinds, B.observe(Builds)))
    if (Run.passed())
      Absent.push_back(Kind);
  return warningFlags(Compiler, Absent);
}

void pma::addConformance(Bug &B, std::vector<Guard> &Guards) {
  static const Regex Kind("\\[(-Werror,)?-W([a-z0-9+-]+)\\]");
  Guard &G = Guards.emplace_back(Guard{"Clang's -pedantic-errors"});
  Words Clangs = installedClangs(B);
  if (Clangs.empty())
    return;
  // These are about style, or about code that is merely old.
  CompileCommand Command = commandLike(
      B, Clangs.front(),
      {"-pedantic-errors", "-Wno-strict-prototypes", "-Wno-newline-eof",
       "-Wno-empty-translation-unit", "-Wno-extra-semi"});
  Command.Action = {"-fsyntax-only", "-ferror-limit=0"};
  std::string Log = B.observe(builtin::Build{Command.words()}).front().Seen.Log;
  SmallVector<StringRef, 3> Parts;
  for (StringRef Line : split(Log, '\n'))
    if (Line.contains("error: ") && Kind.match(Line, &Parts))
      if (Words Flag{"-Wno-" + Parts[2].str()};
          !is_contained(Command.Flags, Flag))
        Command.Flags.push_back(Flag);
  G.Choices = {{.What = {Command.words(), "conforms"},
                .Name = "conforms",
                .Sentence = "Clang finds no new breach of the standard.",
                .Runs = When::AtCheckpoints}};
}
