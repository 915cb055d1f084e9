#include "driver/reduce/Reduction.h"
#include "driver/input/ParserFlags.h"
#include "driver/reduce/BuiltinCheckpoints.h"
#include "driver/reduce/Keeper.h"
#include "driver/reduce/LLVMReduce.h"
#include "driver/reduce/ProbeRunner.h"
#include "driver/reduce/ScriptShortcuts.h"
#include "driver/reduce/UnneededFiles.h"
#include "runtime/lexical/Lexical.h"
#include "runtime/search/Search.h"
#include "runtime/search/core/Tester.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "runtime/text/Language.h"
#include "runtime/units/UnitsJSON.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;
using namespace pma;

std::unique_ptr<FrontEnd>
pma::makeParser(const Config &C, const Workspace &W, StringRef TestText,
                std::function<void(const Twine &)> Notice,
                std::function<bool()> ShouldStop) {
  auto Readings = guessReadings(W.files(), TestText, C.ParserFlags);
  if (Readings.empty() || !C.UseParser)
    return std::make_unique<FrontEnd>();
  return makeResidentFrontEnd(
      {std::move(Readings), std::move(Notice), std::move(ShouldStop)});
}

/// Whether llvm-reduce, which knows the language, is to go first on a file.
static bool delegates(const Session &S) {
  return S.Options.Search == Algorithm::Auto &&
         S.Options.Passes[size_t(Pass::LLVMReduce)] &&
         any_of(seq(S.best()->files().size()), [&](size_t I) {
           return &S.best()->language(I) == &Language::LLVMIR;
         });
}

/// Returns whether it has adopted a text.
static bool leap(Session &S, ArrayRef<Test::Leap> Leaps, bool MayGrow) {
  // A leap knows nothing of the code that the user wants kept.
  if (Leaps.empty() ||
      !protectedBytes(Tokens(*S.best()), S.Options.Preserved).empty())
    return false;
  S.Stage = "rewrites";
  bool HasLeapt = false;
  for (const Test::Leap &Find : Leaps)
    HasLeapt |=
        S.goesOn() && adoptFirstPassing(S, Find(*S.best(), S.Parser), MayGrow);
  return HasLeapt;
}

static Words testPathsOf(const Workspace &W) {
  Words Paths;
  for (const InputFile &File : W.files())
    Paths.push_back(File.TestPath);
  return Paths;
}

namespace {

/// The steps of one run, in their order.
class Reduction {
public:
  Reduction(const Config &C, Workspace &W, Test &Judge, Records &Files)
      : C(C), W(W), Judge(Judge), Files(Files), Shown(C, W),
        Deferred(makeCheckpoints()), Limits(C, Judge, Deferred),
        Saver(W, Files, Shown, Limits, Deferred) {}

  Error run(std::optional<UnitList> Units) {
    Figures.TokensBefore = Tokens(W.contents()).count();
    Figures.BytesBefore = W.contents().bytes();
    const double CPUBefore = cpuSeconds(RUSAGE_CHILDREN);
    Error Result = search(std::move(Units));
    Shown.Screen.clear();
    if (Result && !Saver.hasStarted())
      return Result;

    // The helpers have ended, so their time has been added to ours.
    Figures.Ending = Result ? "failed" : Figures.Ending;
    Figures.Seconds = now() - Shown.Start;
    Figures.OwnCPUSeconds = cpuSeconds(RUSAGE_SELF) +
                            cpuSeconds(RUSAGE_CHILDREN) - CPUBefore -
                            Figures.Stats.TestCPUSeconds;
    Figures.Tokens = Tokens(W.contents()).count();
    Figures.Bytes = W.contents().bytes();
    printEnding(Shown.Screen, C, W, Figures);
    return joinErrors(std::move(Result), Files.close(&Figures));
  }

private:
  /// Null if every success is saved at once.
  Checkpoints *makeCheckpoints() {
    if (Schedule *Checks = Judge.schedule()) {
      Checks->Notice = Notice;
      return &OfChecks.emplace(C, testPathsOf(W), *Checks);
    }
    return ScriptShortcuts::suit(C, Judge.text())
               ? &OfScript.emplace(C.Search, Notice)
               : nullptr;
  }

  /// Null if only the test can run the program.
  ProbeRunner probeRunner() const {
    std::function<TestRequest()> RunProgram = Judge.RunProgram;
    if (C.Coverage)
      RunProgram = [this] {
        return TestRequest{.Argument = quoteAll({C.Shell, "-c", *C.Coverage})};
      };
    return RunProgram ? makeProbeRunner(C, testPathsOf(W), RunProgram, Notice)
                      : nullptr;
  }

  Error search(std::optional<UnitList> Units) {
    if (Error Err =
            C.Slurm ? Judge.runOnSlurm(C.SlurmOptions) : Error::success())
      return Err;
    std::unique_ptr<FrontEnd> Parser =
        makeParser(C, W, Judge.text().str() + "\n" + C.Coverage.value_or(""),
                   Notice, [this] { return Limits.isOver(); });
    std::unique_ptr<Workers> Pool = Judge.makeWorkers(C.Jobs);
    Session S(OfScript ? OfScript->over(*Pool) : *Pool, *Parser, Saver,
              C.Search, W.contents());
    S.FirstUnits = std::move(Units);
    S.Lessons = Files.lessons();
    S.RunWithProbes = probeRunner();
    if (Judge.Original)
      S.Original = Judge.Original;
    prepare(S);
    Vetting Trust(S, Judge, Notice);
    if (Error Err = Trust.checkTest(C.CheckTest))
      return Err;
    const bool IsVetted = !S.hasEnded() || Judge.KnownSeconds;
    if (IsVetted && C.Backup != Config::NoBackup)
      if (Error Err = W.backUp(C.Backup == Config::InCurrentFolder))
        return Err;
    Saver.start(S, Trust);
    reduceFully(S, Trust);

    auto Ending = [&] {
      return Limits.reason().empty() ? "finished" : Limits.reason();
    };
    Figures.Ending = Ending();
    S.tests().drain();
    Judge.KnownSeconds = S.tests().times().lastPass();
    Error Result = S.takeError();
    // A run of a stopped search may still hold a worker.
    Pool.reset();
    if (!Result && IsVetted && !Limits.reason().empty() &&
        Limits.startTidying()) {
      Result = tidy(S);
    } else if (!Result && Limits.reason().empty() &&
               C.Speaks != Dialect::Chisel) {
      Result = deleteUnneededFiles(C, W, S);
      Figures.Ending = Ending();
    }
    Figures.Stats = S.Stats;
    if (OfScript)
      Figures.Stats.add(OfScript->spent());
    Figures.PeakMemoryBytes = peakMemory() + Parser->peakMemory();
    return Result ? std::move(Result) : W.checkUnchanged();
  }

  void reduceFully(Session &S, Vetting &Trust) {
    leap(S, Judge.FirstLeaps, /*MayGrow=*/!Judge.Original);
    if (delegates(S))
      runLLVMReduce(S, Judge.text(), Notice);
    reduce(S);
    if (leap(S, Judge.LastLeaps, /*MayGrow=*/true))
      reduce(S);
    if (bool WentBack = false; !S.hasEnded()) {
      S.fail(Trust.checkResult().moveInto(WentBack));
      if (WentBack)
        reduce(S);
    }
  }

  /// Tidies what the search \p Stopped has left.
  Error tidy(Session &Stopped) {
    std::unique_ptr<Workers> Pool = Judge.makeWorkers(1);
    Session S(*Pool, Stopped.Parser, Saver, Stopped.Options, W.contents());
    tidyUp(S, /*IsUrgent=*/interruptingSignal());
    S.tests().drain();
    Stopped.Stats.add(S.Stats);
    return S.takeError();
  }

  const Config &C;
  Workspace &W;
  Test &Judge;
  Records &Files;
  Display Shown;
  const std::function<void(const Twine &)> Notice = [this](const Twine &Text) {
    Shown.Screen.notice(Text);
  };
  std::optional<BuiltinCheckpoints> OfChecks;
  std::optional<ScriptShortcuts> OfScript;
  Checkpoints *Deferred;
  StopRule Limits;
  Keeper Saver;
  Summary Figures;
};

} // namespace

Error pma::runReduction(const Config &C, Workspace &W, Test &Judge) {
  std::optional<UnitList> Units;
  if (!C.UnitsPath.empty()) {
    Expected<std::string> Text = readFile(C.UnitsPath, /*OfAnySize=*/true);
    if (!Text)
      return Text.takeError();
    if (Error Err = readUnits(*Text, W.contents()).moveInto(Units))
      return failure("bad units file '" + C.UnitsPath +
                     "': " + toString(std::move(Err)));
  }
  Records Files(C, W);
  if (Error Err = Files.open())
    return Err;
  return Reduction(C, W, Judge, Files).run(std::move(Units));
}
