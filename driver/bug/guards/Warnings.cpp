//===- Warnings.cpp - Warnings that the original does not get -------------===//

#include "driver/bug/Steps.h"
#include "driver/bug/guards/Guards.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

/// The warnings of undefined behaviour that keep code from being called valid.
static Words gravestWarnings(bool ForClang) {
  Words Names{"uninitialized",
              "return-type",
              "format",
              "varargs",
              "free-nonheap-object",
              "array-bounds",
              "shift-count-overflow",
              "shift-count-negative",
              "nonnull"};
  append_range(Names, ForClang ? Words{"return-stack-address", "unsequenced",
                                       "division-by-zero", "null-dereference"}
                               : Words{"return-local-addr", "sequence-point",
                                       "div-by-zero"});
  return Names;
}

/// Warnings that point to undefined behaviour, as GCC or Clang names them.
static Words dangerousWarnings(bool ForClang, bool ForCXX) {
  Words Names = gravestWarnings(ForClang);
  append_range(Names,
               Words{"format-nonliteral", "int-to-pointer-cast", "main"});
  append_range(Names,
               ForClang ? Words{"excess-initializers", "zero-length-array",
                                "pointer-integer-compare", "main-return-type",
                                "incompatible-library-redeclaration",
                                "deprecated-non-prototype", "invalid-noreturn",
                                "string-compare", "undefined-internal",
                                "static-in-inline", "conditional-uninitialized"}
                        : Words{"builtin-declaration-mismatch"});
  // To GCC, a declaration that declares nothing is an error.
  if (ForCXX && ForClang)
    Names.emplace_back("missing-declarations");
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
    return Build{Command.words()};
  };
  Words Kinds = dangerousWarnings(isClang(Compiler), B.Good->isCXX());
  for (size_t Before = 0;
       Kinds.size() != std::exchange(Before, Kinds.size());) {
    TestRun Run = B.observe(BuildFor(Kinds)).front();
    if (Run.passed())
      return warningFlags(Compiler, Kinds);
    const Words Asked = Kinds;
    for (StringRef Line : split(Run.Seen.Log, '\n'))
      if (const std::string Given =
              Line.contains("[-Werror") ? warningOf(Line) : "";
          !Given.empty())
        erase_if(Kinds, [&](const std::string &Kind) {
          // `maybe-uninitialized` is a part of `uninitialized`.
          return is_contained(Asked, Given) ? Given == Kind
                                            : Given.starts_with(Kind + "-") ||
                                                  Given.ends_with("-" + Kind);
        });
  }
  // The messages name narrower kinds than ours, so each is asked about alone.
  std::vector<Build> Builds;
  for (const std::string &Kind : Kinds)
    Builds.push_back(BuildFor({Kind}));
  Words Absent;
  for (auto [Kind, Run] : zip(Kinds, B.observe(Builds)))
    if (Run.passed())
      Absent.push_back(Kind);
  return warningFlags(Compiler, Absent);
}

std::string pma::warningOf(StringRef Line) {
  static const Regex Kind(
      "(warning|error): .*\\[(-Werror,-W|-Werror=|-W)([A-Za-z0-9+#-]+)=?\\]");
  SmallVector<StringRef, 4> Parts;
  return Kind.match(Line, &Parts) ? Parts[3].str() : "";
}

/// What `-pedantic` says about style, or about code that is merely old.
static Words withoutStyle(Words Flags) {
  append_range(Flags, Words{"-Wno-strict-prototypes", "-Wno-newline-eof",
                            "-Wno-empty-translation-unit", "-Wno-extra-semi"});
  return Flags;
}

/// The warnings that matter in code that need only compile. There are none if
/// they cannot be asked of \p Validator.
static Words warningsThatMatter(const Bug &B, const CompileCommand &Validator) {
  if (!B.C.wants(Extra::CleanCode) || !isBareCompiler(Validator.program()) ||
      any_of(Validator.flagWords(), [](StringRef Flag) {
        return is_contained({"-w", "-Werror", "-pedantic-errors"}, Flag);
      }))
    return {};
  Words Kinds =
      dangerousWarnings(isClang(Validator.program()), Validator.isCXX());
  // These also object to sound code, or to code that only cannot be linked.
  erase_if(Kinds, [](StringRef Kind) {
    return is_contained({"conditional-uninitialized", "format-nonliteral",
                         "zero-length-array", "undefined-internal"},
                        Kind);
  });
  return Kinds;
}

/// In C, much that the standard forbids gets a warning at most.
static bool canBePedantic(const CompileCommand &Validator) {
  return isClang(Validator.program()) && !Validator.isCXX();
}

static Words pedantic(StringRef Flag) {
  return withoutStyle({Flag.str(), "-Wno-gnu", "-Wno-zero-length-array"});
}

Check pma::listingWarnings(const Bug &B, CompileCommand Validator) {
  const Words Kinds = warningsThatMatter(B, Validator);
  for (const std::string &Kind : Kinds)
    Validator.Flags.push_back({"-W" + Kind});
  if (!Kinds.empty() && canBePedantic(Validator))
    Validator.Flags.push_back(pedantic("-pedantic"));
  return Check::that(Expect::Compiles, compileOf(Validator));
}

Check pma::refusingNewWarnings(const Bug &B, CompileCommand Validator,
                               const TestRun &Listing) {
  Words Kinds = warningsThatMatter(B, Validator), Flags;
  const bool IsClang = isClang(Validator.program()), Refuses = !Kinds.empty();
  bool IsPedantic = canBePedantic(Validator);
  for (StringRef Line : split(Listing.Seen.Log, '\n')) {
    if (!Line.contains(": warning: "))
      continue;
    const std::string Kind = warningOf(Line);
    IsPedantic &= !Kind.empty();
    erase(Kinds, Kind);
    // It may be a narrower kind than ours, which is then still refused.
    bool IsNarrower = any_of(
        Kinds, [&](StringRef Ours) { return StringRef(Kind).contains(Ours); });
    if (!Kind.empty() && (IsClang || IsNarrower) &&
        !is_contained(Flags, "-Wno-" + Kind))
      Flags.push_back("-Wno-" + Kind);
  }
  if (Refuses) {
    Validator.Flags.push_back(warningFlags(Validator.program(), Kinds));
    if (IsPedantic)
      Validator.Flags.push_back(pedantic("-pedantic-errors"));
    if (!Flags.empty())
      Validator.Flags.push_back(Flags);
  }
  Check Accepts = Check::that(Expect::Compiles, compileOf(Validator));
  Accepts.Sentence = sys::path::filename(Validator.program()).str() +
                     " accepts the code" +
                     (Refuses ? ", with no new warning that matters." : ".");
  Accepts.Cost = Listing.Seconds;
  return Accepts;
}

/// That \p Compiler gives none of the warnings that mostly mean undefined
/// behaviour.
static Check isCleanFor(const Bug &B, StringRef Compiler, bool IsRun) {
  const bool IsClang = isClang(Compiler);
  Words Kinds = gravestWarnings(IsClang);
  // Only this one sees the first read of a variable that a loop sets later.
  if (!IsRun)
    Kinds.emplace_back(IsClang ? "conditional-uninitialized"
                               : "maybe-uninitialized");
  CompileCommand Command =
      commandLike(B, Compiler, warningFlags(Compiler, Kinds));
  if (!IsRun && canBePedantic(Command))
    Command.Flags.push_back(pedantic("-pedantic-errors"));
  // GCC follows the flow of a function only as it generates its code.
  Command.Action = IsClang ? Words{"-fsyntax-only"}
                           : Words{"-S", "-O1", "-fkeep-static-functions",
                                   "-fkeep-inline-functions"};
  return {.What = {compileOf(Command).Command, "is_clean", B.patience()},
          .Name = "is_clean",
          .Sentence = nameOfProgram(Command) +
                      " gives no warning that points to undefined behaviour.",
          .Runs = When::AtCheckpoints};
}

Guard pma::cleanCodeGuard(const Bug &B, bool IsRun) {
  auto IsFailing = [&](StringRef Name) {
    return isSameProgram(Name, B.Command.program());
  };
  Guard G{"Clang's warnings of undefined behaviour", {}, WarningAsError};
  G.Objecting = IsRun ? Guard::Decides : Guard::Blemishes;
  const Words Clangs = installedClangs(B);
  for (const std::string &Clang : Clangs)
    if (G.Choices.size() < 2 && (IsRun || !IsFailing(Clang)))
      G.Choices.push_back(isCleanFor(B, Clang, IsRun));
  if (IsRun || !G.Choices.empty())
    return G;
  // There is no other Clang. One that crashes in its back end can still warn,
  // and GCC finds a part of what Clang would.
  G.Title = "a compiler's warnings of undefined behaviour";
  if (!Clangs.empty() && B.IsInBackEnd)
    G.Choices.push_back(isCleanFor(B, Clangs.front(), IsRun));
  const Words Installed = installedCompilers(B.Command.isCXX());
  if (const auto GCC = find_if_not(Installed, IsFailing);
      GCC != Installed.end())
    G.Choices.push_back(isCleanFor(B, *GCC, IsRun));
  return G;
}

Guard pma::pedanticGuard(const Bug &B, CompileCommand Compiler) {
  const std::string Title = nameOfProgram(Compiler) + " -pedantic-errors";
  erase_if(Compiler.Flags,
           [](const Words &Flag) { return Flag.front() == "-w"; });
  Compiler.Flags.push_back(isClang(Compiler.program())
                               ? withoutStyle({"-pedantic-errors"})
                               : Words{"-pedantic-errors"});
  if (!Compiler.isCC1() && !isGCCFrontEnd(Compiler.program()))
    Compiler.Action = {"-fsyntax-only"};
  // The code is accepted without the flag, so any error comes from that.
  return {.Title = Title,
          .Choices = {{.What = {compileOf(Compiler).Command, "is_strict"},
                       .Name = "is_strict",
                       .Sentence = Title + " accepts the code.",
                       .Runs = When::AtCheckpoints}},
          .Objection = ErrorLabel,
          .IsHopeless = isLarge(B.Files)};
}

Error pma::guardCleanCode(Bug &B) {
  if (B.Guards.empty())
    return Error::success();
  Guard Clean = cleanCodeGuard(B, /*IsRun=*/false);
  Clean.IsHopeless = isLarge(B.Files);
  return adoptGuards(B, Clean);
}

void pma::addConformance(Bug &B, std::vector<Guard> &Guards) {
  Guard &G = Guards.emplace_back(Guard{"Clang's -pedantic-errors"});
  Words Clangs = installedClangs(B);
  if (Clangs.empty())
    return;
  CompileCommand Command =
      commandLike(B, Clangs.front(), withoutStyle({"-pedantic-errors"}));
  Command.Action = {"-fsyntax-only", "-ferror-limit=0"};
  std::string Log = B.observe(Build{Command.words()}).front().Seen.Log;
  for (StringRef Line : split(Log, '\n'))
    if (Line.contains("error: ") && !warningOf(Line).empty())
      if (Words Flag{"-Wno-" + warningOf(Line)};
          !is_contained(Command.Flags, Flag))
        Command.Flags.push_back(Flag);
  G.Choices = {{.What = {Command.words(), "conforms"},
                .Name = "conforms",
                .Sentence = "Clang finds no new breach of the standard.",
                .Runs = When::AtCheckpoints}};
}
