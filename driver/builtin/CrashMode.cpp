//===- CrashMode.cpp - pma-reduce --crash ---------------------------------===//

#include "driver/builtin/Behaviour.h"
#include "driver/builtin/BugFolder.h"
#include "driver/builtin/Compilers.h"
#include "driver/builtin/CrashCase.h"
#include "driver/builtin/Modes.h"
#include "driver/output/Console.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

/// Commands that may accept the case's files, likeliest and quickest first.
static std::vector<CompileCommand> validatorsFor(const CompileCommand &Bad) {
  CompileCommand Plain{{}, {}, {"-fsyntax-only"}, Bad.Sources};
  copy_if(Bad.Flags, std::back_inserter(Plain.Flags), [](const Words &Flag) {
    StringRef Name = Flag.front();
    return isDialectFlag(Name) || Name.starts_with("-std=") ||
           Name.starts_with("-x") || Name.starts_with("-I") ||
           Name.starts_with("-D");
  });
  // Old C is accepted by default, but makes a poor report.
  CompileCommand Strict = Plain;
  Strict.Flags.push_back({"-Werror=return-type"});
  if (!Bad.isCXX())
    Strict.Flags.push_back({"-Werror=implicit", "-Werror=int-conversion"});
  Words Compilers = installedCompilers(Bad.isCXX());
  // Preprocessed C++ suits the family that preprocessed it. For C, GCC starts
  // sooner.
  if (Bad.isCXX())
    std::stable_partition(Compilers.begin(), Compilers.end(),
                          [&](StringRef Name) {
                            return isClang(Name) == isClang(Bad.program());
                          });
  std::vector<CompileCommand> Commands;
  for (const std::string &Compiler : Compilers) {
    if (isSameProgram(Compiler, Bad.program()) && Bad.Action == Plain.Action)
      continue;
    for (CompileCommand Command : {Strict, Plain}) {
      Command.Compiler = {Compiler};
      Commands.push_back(Command);
    }
  }
  return Commands;
}

/// The command of --good, for the files called \p Names.
static Expected<std::optional<CompileCommand>> readGood(const Config &C,
                                                        const Words &Names) {
  if (!C.Good)
    return std::nullopt;
  Expected<CompileCommand> Good = readCommand(splitWords(*C.Good));
  if (!Good)
    return Good.takeError();
  Good->Action = StringRef(*C.Good).contains("-fsyntax-only")
                     ? Words{"-fsyntax-only"}
                     : Words{"-c"};
  Good->Sources = Names;
  return *Good;
}

/// An installed compiler's command that accepts the original, if there is one.
static std::optional<Words> findValidator(const Config &C, CrashCase &Case) {
  // Most compilers reject invalid code alike, so a few opinions are enough.
  constexpr size_t MaxTries = 6;
  std::vector<CompileCommand> Commands = validatorsFor(Case.Command);
  for (const CompileCommand &Command :
       ArrayRef(Commands).take_front(C.AllowInvalid ? 0 : MaxTries))
    if (TestRun Run = Case.Box.run(CrashCase::quietly(Command), Case.Files);
        Run.passed()) {
      Case.SecondsToAccept = Run.Seconds;
      return CrashCase::quietly(Command);
    }
  return std::nullopt;
}

static bool hasCrashed(const TestRun &Run) {
  return Run.How == TestRun::Signalled || !signatureOf(Run.Output).empty();
}

static bool showsBug(const Config &C, const CrashCase &Case,
                     const TestRun &Run) {
  return C.HangSeconds > 0 ? Run.Code == HangStatus
         : C.Match         ? StringRef(Run.Output).contains(*C.Match)
                           : hasCrashed(Run) && shows(Run.Output, Case.Pieces);
}

static std::string outcomeOf(const Config &C, const CrashCase &Case,
                             const TestRun &Run) {
  if (showsBug(C, Case, Run))
    return "**shows the bug**";
  return Run.passed()      ? "accepts"
         : hasCrashed(Run) ? "**crashes**, with another signature"
                           : "rejects the code or the flags";
}

/// Says what the other installed compilers do with the same flags.
static void survey(const Config &C, CrashCase &Case, Finding &F) {
  Words Scripts;
  for (const std::string &Compiler : installedCompilers(Case.Command.isCXX())) {
    CompileCommand Other = Case.Command;
    if (isSameProgram(Compiler, Other.program()) ||
        (Other.isCC1() && !isClang(Compiler)))
      continue;
    Other.Compiler[Other.Compiler.size() - 1 - Other.isCC1()] = Compiler;
    Words Line = CrashCase::quietly(Other);
    if (C.HangSeconds > 0)
      Line.insert(Line.begin(),
                  {"timeout", "-k", "1", std::to_string(C.HangSeconds)});
    Scripts.push_back(scriptFor(Line));
    F.Others.emplace_back(Compiler, "");
  }
  for (auto [Other, Run] : zip(F.Others, Case.Box.runAll(Scripts, Case.Files)))
    Other.second = outcomeOf(C, Case, Run);
}

/// The lines around the signature: back ends print whole functions before it.
static std::string excerptOf(StringRef Output, const Signature &Pieces) {
  constexpr size_t Before = 1500, Length = 5000;
  size_t Place = Pieces.empty() ? 0 : Output.find(Pieces.front());
  if (Place > Before && Place != StringRef::npos)
    Output = Output.substr(Place - Before).split('\n').second;
  return (Output.size() > Length ? Output.take_front(Length).rsplit('\n').first
                                 : Output)
      .str();
}

/// A crash that reads stray memory may come only now and then on a small file.
static void quoteOutput(const Config &C, CrashCase &Case, Finding &F) {
  constexpr size_t Usually = 2, IfFlaky = 20;
  auto Shows = [&](const TestRun &Run) { return showsBug(C, Case, Run); };
  std::string Script = scriptFor(CrashCase::quietly(Case.Command));
  std::vector<TestRun> Runs =
      Case.Box.runAll(Words(Usually, Script), Case.Files);
  if (!all_of(Runs, Shows)) {
    append_range(Runs,
                 Case.Box.runAll(Words(IfFlaky - Usually, Script), Case.Files));
    F.Evidence.emplace_back("Flaky",
                            formatv("The bug showed in {0} of {1} runs.",
                                    count_if(Runs, Shows), IfFlaky));
  }
  if (auto Found = find_if(Runs, Shows); Found != Runs.end())
    F.Evidence.emplace_back("Output", excerptOf(Found->Output, Case.Pieces));
}

static Finding findingOf(const Config &C, CrashCase &Case,
                         const std::optional<Words> &Validator) {
  const CompileCommand &Command = Case.Command;
  Finding F{.Command = Command};
  F.Title =
      formatv("{0} {1} on {2}{3}", isClang(Command.program()) ? "Clang" : "GCC",
              C.HangSeconds > 0 ? "hangs"
              : C.Match         ? "gives a wrong message"
                                : "crashes",
              Validator ? "valid " : "", Command.isCXX() ? "C++" : "C");
  F.Version =
      Case.Box.run(Words{Command.program().str(), "--version"}, Case.Files)
          .Output;
  if (!Case.Pieces.empty())
    F.Evidence.emplace_back("Signature", describeSignature(Case.Pieces, "\n"));
  if (C.HangSeconds == 0)
    quoteOutput(C, Case, F);
  if (Validator)
    F.Evidence.emplace_back("Accepted by", quoteAll(*Validator));
  survey(C, Case, F);

  std::string Compile = litCommand(Command, Command.Action.back() == "program"
                                                ? "-o '%t'"
                                                : join(Command.Action, " "));
  F.Directives = {Command.Action.back() == "program" ? "dg-do link"
                                                     : "dg-do compile"};
  if (C.HangSeconds > 0) {
    F.RunLines = {
        formatv("timeout {0} {1}; test $? -ne 124", C.HangSeconds, Compile)};
  } else if (Validator && !C.Match) {
    F.RunLines = {Compile};
  } else {
    F.RunLines = {Compile + " >'%t'.log 2>&1; test $? -le 1",
                  C.Match ? "! grep -F -e " + litQuote(*C.Match) + " '%t'.log"
                          : "! grep -E 'internal compiler error|confused by "
                            "earlier|PLEASE submit' '%t'.log"};
    if (!Validator)
      F.Directives.emplace_back("dg-excess-errors \"the code is invalid\"");
  }
  return F;
}

/// For pma-cc: stores the case in a new folder below -o, as a reproducer.
static Error saveCase(Config &C, CrashCase &Case) {
  SmallString<128> Path;
  std::error_code Failed = sys::fs::create_directories(C.OutputFolder);
  SmallString<128> Prefix(C.OutputFolder + "/crash");
  if (Failed || (Failed = sys::fs::make_absolute(Prefix)) ||
      (Failed = sys::fs::createUniqueDirectory(Prefix, Path)))
    return failure("cannot make a folder in '" + C.OutputFolder + "'", Failed);
  C.OutputFolder = Path.str();
  Expected<BugFolder> Folder = BugFolder::open(C, Case.Command.Sources);
  if (!Folder)
    return Folder.takeError();
  Words Names;
  for (StringRef Name : Folder->names())
    Names.push_back(("source" + Name.drop_front(strlen("reduced"))).str());
  if (Error Err = Case.isolate(Names))
    return Err;
  for (auto [I, Name] : enumerate(Names))
    if (Error Err = Folder->write(Name, Case.Files.file(I)))
      return Err;
  if (Error Err = Folder->write(
          "crash.sh",
          formatv("#!/bin/sh\n# {0}.\ncd \"$(dirname \"$0\")\" || exit\n{1}\n",
                  GeneratedMark, quoteAll(Case.Command.words()))
              .str()))
    return Err;
  Words Next{sys::fs::getMainExecutable("pma-reduce", nullptr),
             "--crash",
             "-o",
             C.OutputFolder,
             "--",
             Folder->pathOf("crash.sh")};
  errs() << "pma-cc: the compiler crashed. To reduce the saved case, run:\n  " +
                printable(quoteAll(Next)) + "\n";
  C.Files = {Next.back()};
  return Error::success();
}

static Error reduceCase(const Config &C, CrashCase &Case, BugFiles *Result) {
  Expected<BugFolder> Folder = BugFolder::open(C, Case.Command.Sources);
  if (!Folder)
    return Folder.takeError();
  std::optional<CompileCommand> Good;
  if (Error Err = readGood(C, Folder->names()).moveInto(Good))
    return Err;
  if (Error Err = Case.isolate(Folder->names(), Good ? &*Good : nullptr))
    return Err;
  std::optional<Words> Validator =
      Good ? CrashCase::quietly(*Good) : findValidator(C, Case);
  Console().notice(
      Validator
          ? "keeping the code valid for " + Validator->front()
          : "no compiler vouches for the code, so it need not stay valid");
  auto RecipeNow = [&] {
    Recipe R{
        "",
        {Validator ? Case.checkForValidCode() : Case.checkFor(Case.Command)}};
    if (Validator)
      R.Checks.push_back(acceptCheck(*Validator));
    return R;
  };
  BuiltinTest Test(RecipeNow(), Folder->names());
  Test.WantsValidCode = Validator.has_value();
  // That the test passes here says nothing of a cluster.
  if (!C.Slurm)
    Test.KnownSeconds = Case.Seconds + Case.SecondsToAccept;
  if (Error Err = Folder->reduce(Case.Files, Test).moveInto(Case.Files))
    return Err;
  if (interruptingSignal())
    return Error::success();
  // Flags go last, when a try costs least and fewest are needed.
  Case.minimizeFlags();
  Recipe Final = RecipeNow();
  Finding F = findingOf(C, Case, Validator);
  if (Error Err = Case.Box.explain())
    return Err;
  if (Result)
    *Result = {Folder->names(), Case.Files};
  return joinErrors(Folder->write("test.sh", Final.script()),
                    Folder->writeReport(F, Case.Files));
}

Error pma::reduceCrash(const Config &C, BugFiles *Result) {
  Expected<CompileCommand> Command = readCommand(C.Files);
  // pma-cc asks about every compile that fails, and most are mere errors.
  auto Unless = [&](Error Err) {
    if (!C.SaveCase)
      return Err;
    consumeError(std::move(Err));
    return Error(Error::success());
  };
  if (!Command)
    return Unless(Command.takeError());
  CrashCase Case(C, std::move(*Command));
  if (Error Err = Case.observe())
    return Unless(std::move(Err));
  if (!C.SaveCase)
    return reduceCase(C, Case, Result);
  Config Saved = C;
  if (Error Err = saveCase(Saved, Case))
    return Err;
  Saved.SaveCase = false;
  return C.ReduceSaved ? reduceCrash(Saved) : Error::success();
}
