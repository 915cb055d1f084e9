//===- MiscompileMode.cpp - pma-reduce --miscompile -----------------------===//
//
// Two builds of a program with undefined behaviour may differ and both be
// right. So most of this file gathers guards against it: warnings, sanitizers
// and a second good compiler, each as far as it holds on the original.
//
//===----------------------------------------------------------------------===//

#include "driver/builtin/Behaviour.h"
#include "driver/builtin/BugFolder.h"
#include "driver/builtin/Compilers.h"
#include "driver/builtin/Modes.h"
#include "driver/builtin/Profiler.h"
#include "driver/output/Console.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

namespace {

/// What one build's program did.
struct Behaviour {
  /// Missing if it did not compile.
  std::optional<int> Status;
  std::string Output, Log;

  std::string describe() const {
    std::string Ending =
        !Status                 ? "it does not compile"
        : *Status == HangStatus ? "it hangs"
        : *Status > 128
            ? "it is killed by signal " + std::to_string(*Status - 128)
            : "it exits with " + std::to_string(*Status);
    return Ending + (Output.empty()
                         ? ""
                         : " and prints:\n" +
                               StringRef(Output).take_back(1500).rtrim().str());
  }
  bool agrees(const Behaviour &Other) const {
    return Status == Other.Status && Output == Other.Output;
  }
};

class ProfiledTest final : public BuiltinTest {
public:
  ProfiledTest(Recipe What, Words Paths, std::string Script, PassSet Passes)
      : BuiltinTest(std::move(What), std::move(Paths)),
        Script(std::move(Script)), Passes(Passes) {}
  std::unique_ptr<FrontEnd> refine(std::unique_ptr<FrontEnd> Parser) override {
    return makeProfiler(std::move(Parser), Paths, Script, Passes);
  }

private:
  std::string Script;
  PassSet Passes;
};

class Miscompile {
public:
  Miscompile(const Config &C, const BugFolder &Folder, CompileCommand Good,
             CompileCommand Bad)
      : C(C), Folder(Folder), Good(std::move(Good)), Bad(std::move(Bad)),
        Box(Folder.names(), C.Search.Timeout) {}

  Error run() {
    for (auto Step :
         {&Miscompile::load, &Miscompile::compare, &Miscompile::addSanitizers})
      if (Error Err = (this->*Step)())
        return Box.explain(std::move(Err));
    addSecondOpinion();

    if (Error Err = Box.explain())
      return Err;
    CompileCommand Probed = Good;
    Probed.Sources.emplace_back("probes.c");
    ProfiledTest Test(
        What, Folder.names(),
        What.scriptWith(buildAndRun("probed", Probed) + " && exec cat profile"),
        C.Search.Passes);
    Test.Costs = Costs;
    if (Error Err = Folder.reduce(Files, Test).moveInto(Files))
      return Err;
    if (interruptingSignal())
      return Error::success();
    Finding F = finding();
    if (Error Err = Box.explain())
      return Err;
    return Folder.writeReport(F, Files);
  }

private:
  Error load();
  Error compare();
  Error addSanitizers();
  void addSecondOpinion();
  Expected<std::optional<CompileCommand>> sanitize(const Words &Compilers,
                                                   StringRef Kinds);
  Words warningsFor(StringRef Compiler);
  Finding finding();

  Behaviour observe(const CompileCommand &Command, StringRef Prelude = "") {
    TestRun Run = Box.run(
        Prelude.str() +
            What.scriptWith(
                buildAndRun("it", Command) +
                "; touch it.status it.out; cat it.status; printf '\\0'; head "
                "-c 4000 it.log | tr -d '\\0'; printf '\\0'; cat it.out"),
        Files);
    LastSeconds = Run.Seconds;
    auto [Status, Rest] = StringRef(Run.Output).split('\0');
    Behaviour B{std::nullopt, Rest.split('\0').second.str(),
                Rest.split('\0').first.str()};
    if (int Code = 0; to_integer(Status.trim(), Code))
      B.Status = Code;
    return B;
  }
  /// \p Compiler with the dialect and libraries of the good command.
  CompileCommand commandFor(StringRef Compiler, const Words &Flags) const {
    CompileCommand Command{{Compiler.str()}, {}, {}, Good.Sources};
    copy_if(Good.Flags, std::back_inserter(Command.Flags),
            [](const Words &Flag) {
              static const Regex Semantic(
                  "^-(std=|x|l|L|pthread|fwrapv|fno-strict-|fcommon|march=)");
              return isDialectFlag(Flag.front()) ||
                     isPreprocessorFlag(Flag.front()) ||
                     Semantic.match(Flag.front());
            });
    Command.Flags.push_back(Flags);
    return Command;
  }
  void add(Check Next, double Seconds) {
    What.Checks.push_back(std::move(Next));
    Costs.push_back(C.Search.Deterministic ? 1 : Seconds);
  }

  const Config &C;
  const BugFolder &Folder;
  CompileCommand Good, Bad;
  Sandbox Box;
  Program Files;
  Behaviour Right;
  Recipe What;
  std::vector<double> Costs;
  double LastSeconds = 0;
};

} // namespace

/// Sources that need headers of the user's are preprocessed.
Error Miscompile::load() {
  static const Regex LocalInclude("^[ \t]*#[ \t]*include[ \t]*\"",
                                  Regex::Newline);
  bool HasPath = any_of(Good.flagWords(),
                        [](StringRef Flag) { return Flag.starts_with("-I"); });
  Sandbox Outside({}, C.Search.Timeout);
  for (const std::string &Source : Good.Sources) {
    std::string Text;
    if (Error Err = readFile(Source).moveInto(Text))
      return Err;
    if (HasPath || LocalInclude.match(Text)) {
      Words Preprocess = CompileCommand{
          Good.Compiler,
          Good.Flags,
          {"-w", "-E", "-P"},
          {Source}}.words();
      TestRun Run = Outside.run(Preprocess, {});
      if (!Run.passed())
        return Outside.explain(failure("--good cannot preprocess '" + Source +
                                       "': " + describeRun(Run)));
      Text = Run.Output;
    }
    Files.addFile(Text);
  }
  Good.Sources = Bad.Sources = Folder.names();
  return Error::success();
}

Error Miscompile::compare() {
  constexpr double FirstSeconds = 30, LeastSeconds = 0.5, Slack = 10;
  What.Helpers = behaviourHelpers(Good, FirstSeconds);
  Right = observe(Good);
  if (Right.Status.value_or(HangStatus) >= HangStatus)
    return failure("the good build fails: " + Right.describe() + "\n" +
                   StringRef(Right.Log).rtrim());
  std::string Timing =
      Box.run(What.scriptWith(
                  buildAndRun("it", Good) +
                  "; start=$(date +%s%N); timeout 30 ./it >/dev/null 2>&1; "
                  "echo $(($(date +%s%N) - start))"),
              Files)
          .Output;
  double Nanoseconds = 0;
  to_float(StringRef(Timing).trim(), Nanoseconds);
  What.Helpers =
      behaviourHelpers(Good, std::max(LeastSeconds, Slack * Nanoseconds / 1e9));
  if (Behaviour Again = observe(Good); !Again.agrees(Right))
    return failure("the good build does not repeat itself. At first " +
                   Right.describe() + "\nand then " + Again.describe());

  Behaviour Actual = observe(Bad);
  if (!Actual.Status)
    return failure("the bad command does not compile the program; use --crash "
                   "if it crashes:\n" +
                   StringRef(Actual.Log).rtrim());
  if (Actual.agrees(Right))
    return failure("the two builds agree: in both, " + Right.describe());
  add(differenceCheck(Bad, Actual.Status == Right.Status ? std::nullopt
                                                         : Actual.Status),
      LastSeconds);
  return Error::success();
}

/// The first of \p Compilers that can build with the sanitizers \p Kinds. Fails
/// if they find something in the original.
Expected<std::optional<CompileCommand>>
Miscompile::sanitize(const Words &Compilers, StringRef Kinds) {
  for (const std::string &Compiler : Compilers) {
    CompileCommand Command =
        commandFor(Compiler, {"-O0", "-fsanitize=" + Kinds.str(),
                              "-fno-sanitize-recover=all"});
    Behaviour B = observe(Command);
    if (!B.Status)
      continue;
    if (B.agrees(Right))
      return Command;
    Command.Flags.push_back({"-g"});
    B = observe(Command, "SYMBOLIZE=1\n");
    return failure("the original has undefined behaviour, so the builds may "
                   "differ. Under -fsanitize=" +
                   Kinds + ", " +
                   (B.Log.empty()
                        ? B.describe()
                        : "it reports:\n" +
                              StringRef(B.Log).take_front(1500).rtrim().str()));
  }
  return std::nullopt;
}

// GCC links its address sanitizer far sooner, and Clang finds more undefined
// behaviour. Each compiler's warnings are checked in the same build.
Error Miscompile::addSanitizers() {
  Words Compilers = installedCompilers(Good.isCXX()), Clangs;
  llvm::copy_if(Compilers, std::back_inserter(Clangs), isClang);
  // The memory sanitizer takes all that the C++ library writes for garbage.
  bool UsesLibrary = Good.isCXX() && Files.text().contains("std");
  if (UsesLibrary)
    Console().notice(
        "-fsanitize=memory cannot check code that uses the C++ library");
  bool Warns = false;
  for (auto [Name, Kinds] :
       {std::pair<StringRef, StringRef>("is_safe", "address,undefined"),
        {"is_defined", UsesLibrary ? "undefined" : "memory,undefined"}}) {
    std::optional<CompileCommand> Command;
    if (Error Err = sanitize(Name == "is_safe" ? Compilers : Clangs, Kinds)
                        .moveInto(Command))
      return Err;
    if (!Command) {
      Console().notice("no compiler here has -fsanitize=" + Kinds +
                       "; check the result for undefined behaviour");
      continue;
    }
    double Seconds = LastSeconds;
    Command->Flags.push_back(warningsFor(Command->program()));
    add(agreementCheck(Name,
                       formatv("-fsanitize={0} finds nothing, and {1} has no "
                               "new warning of a dangerous kind.",
                               Kinds,
                               isClang(Command->program()) ? "Clang" : "GCC")
                           .str(),
                       *Command),
        Seconds);
    Warns = true;
  }
  if (!Warns) {
    CompileCommand Command =
        commandFor(Good.program(), warningsFor(Good.program()));
    Command.Action = {"-fsyntax-only"};
    add({"has_no_new_warnings", "There is no new warning of a dangerous kind.",
         acceptCheck(Command.words()).Body},
        LastSeconds);
  }
  return Error::success();
}

void Miscompile::addSecondOpinion() {
  std::string Level = "-O0";
  for (const Words &Flag : Bad.Flags)
    if (StringRef(Flag.front()).starts_with("-O"))
      Level = Flag.front();
  // One of the other family shares the fewest bugs with the bad compiler.
  Words Compilers = installedCompilers(Good.isCXX());
  std::stable_partition(
      Compilers.begin(), Compilers.end(),
      [&](StringRef Name) { return isClang(Name) != isClang(Bad.program()); });
  for (const std::string &Compiler : Compilers)
    if (CompileCommand Command = commandFor(Compiler, {"-w", Level});
        !isSameProgram(Compiler, Bad.program()) &&
        observe(Command).agrees(Right))
      return add(agreementCheck(
                     "is_confirmed",
                     "A second good compiler agrees, when it optimizes too.",
                     Command),
                 LastSeconds);
}

/// Flags that refuse the kinds of dangerous warning that the original lacks.
Words Miscompile::warningsFor(StringRef Compiler) {
  auto FlagsFor = [&](const Words &Kinds) {
    Words Flags{"-Wno-unused-value"};
    for (const std::string &Kind : Kinds)
      Flags.push_back("-Werror=" + Kind);
    // Dropping a `const` is harmless, and reduction does it all the time.
    if (isClang(Compiler))
      Flags.emplace_back(
          "-Wno-error=incompatible-pointer-types-discards-qualifiers");
    return Flags;
  };
  auto IsClean = [&](const Words &Kinds) {
    CompileCommand Command = commandFor(Compiler, FlagsFor(Kinds));
    Command.Action = {"-c", "-O0"};
    return Box.run(Command.words(), Files).passed();
  };
  Words Kinds = dangerousWarnings(isClang(Compiler), Good.isCXX());
  // A message names the narrowest kind, so each kind is asked about by itself.
  if (!IsClean(Kinds))
    erase_if(Kinds, [&](const std::string &Kind) { return !IsClean({Kind}); });
  return FlagsFor(Kinds);
}

Finding Miscompile::finding() {
  Right = observe(Good);
  Behaviour Actual = observe(Bad);
  Finding F{.Title = formatv("{0} miscompiles {1}",
                             isClang(Bad.program()) ? "Clang" : "GCC",
                             Bad.isCXX() ? "C++" : "C"),
            .Command = Bad};
  F.Version = Box.run(Words{Bad.program().str(), "--version"}, Files).Output;
  F.Evidence = {{"Actual", Actual.describe()},
                {"Expected", quoteAll(Good.words()) + "\n" + Right.describe()}};
  F.Evidence.emplace_back("Checked", join(map_range(drop_begin(What.Checks),
                                                    [](const Check &Guard) {
                                                      return Guard.Comment;
                                                    }),
                                          "\n"));
  for (const std::string &Compiler : installedCompilers(Bad.isCXX())) {
    if (isSameProgram(Compiler, Bad.program()))
      continue;
    Behaviour B = observe({{Compiler}, Bad.Flags, {}, Bad.Sources});
    F.Others.emplace_back(Compiler, !B.Status ? "rejects the code or the flags"
                                    : B.agrees(Right) ? "correct"
                                                      : "**shows the bug**");
  }
  std::string Escaped;
  for (char Byte : Right.Output)
    raw_string_ostream(Escaped)
        << (isPrint(Byte) && Byte != '\\' ? format("%c", Byte)
                                          : format("\\0%03hho", Byte));
  F.RunLines = {litCommand(Bad, "-o '%t'"),
                formatv("timeout 10 '%t' >'%t'.out; test $? -eq {0}",
                        Right.Status.value_or(0)),
                "printf %%b " + litQuote(Escaped) + " | cmp - '%t'.out"};
  F.Directives = {
      "dg-do run",
      "dg-output " +
          tclQuote("^" +
                   Regex::escape(StringRef(Right.Output).split('\n').first))};
  if (Right.Status != 0)
    F.Directives.emplace_back("dg-shouldfail \"it exits with a status\"");
  return F;
}

Error pma::reduceMiscompile(const Config &C) {
  auto Read = [&](StringRef Command) {
    Words Line = splitWords(Command);
    if (!Line.empty())
      for (const std::string &File : C.Files)
        Line.push_back(StringRef(File).starts_with("-") ? "./" + File : File);
    return readCommand(Line);
  };
  CompileCommand Good, Bad;
  if (Error Err = Read(*C.Good).moveInto(Good))
    return Err;
  if (Error Err = Read(*C.Bad).moveInto(Bad))
    return Err;
  if (Good.Sources.size() != C.Files.size() || Bad.Sources != Good.Sources)
    return failure("give C or C++ sources as FILEs, and leave them out of "
                   "--good and --bad");
  Expected<BugFolder> Folder = BugFolder::open(C, Good.Sources);
  if (!Folder)
    return Folder.takeError();
  return Miscompile(C, *Folder, std::move(Good), std::move(Bad)).run();
}
