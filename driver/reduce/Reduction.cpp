#include "driver/reduce/Reduction.h"
#include "driver/input/ParserFlags.h"
#include "driver/output/Console.h"
#include "driver/output/Keys.h"
#include "driver/output/Records.h"
#include "driver/reduce/Checkpoints.h"
#include "driver/reduce/LLVMReduce.h"
#include "driver/reduce/Profiler.h"
#include "driver/reduce/Vetting.h"
#include "runtime/lexical/Lexical.h"
#include "runtime/recipe/CompileCommand.h"
#include "runtime/search/Search.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "runtime/text/Language.h"
#include "runtime/units/UnitsJSON.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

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

namespace {

class Reduction final : public Observer {
public:
  Reduction(const Config &C, Workspace &W, Test &Judge)
      : C(C), W(W), Judge(Judge), Files(C, W), PrintDiff(C.PrintDiff) {
    if (Schedule *Checks = Judge.schedule()) {
      Checks->Notice = [this](const Twine &Text) { Screen->notice(Text); };
      Deferred.emplace(C, testPaths(), *Checks);
    }
  }

  Error run() {
    std::optional<UnitList> Units;
    if (Error Err = loadUnits(Units))
      return Err;
    if (Error Err = Files.open())
      return Err;
    Console &Out = Screen.emplace(C);
    double CPUBefore = cpuSeconds(RUSAGE_CHILDREN);
    Error Result = search(std::move(Units));
    Out.clear();
    if (Result && !Started)
      return Result;

    // The helpers have ended, so their time has been added to ours.
    Figures.Ending = Result ? "failed" : Figures.Ending;
    Figures.Seconds = now() - Start;
    Figures.OwnCPUSeconds = cpuSeconds(RUSAGE_SELF) +
                            cpuSeconds(RUSAGE_CHILDREN) - CPUBefore -
                            Figures.Stats.TestCPUSeconds;
    Figures.Bytes = W.contents().bytes();
    printEnding(Out, C, W, Figures);
    return joinErrors(std::move(Result), Files.close(&Figures));
  }

private:
  Error loadUnits(std::optional<UnitList> &Units) const {
    if (C.UnitsPath.empty())
      return Error::success();
    Expected<std::string> Text = readFile(C.UnitsPath, /*OfAnySize=*/true);
    if (!Text)
      return Text.takeError();
    if (Error Err = readUnits(*Text, W.contents()).moveInto(Units))
      return failure("bad units file '" + C.UnitsPath +
                     "': " + toString(std::move(Err)));
    return Error::success();
  }

  Words testPaths() const {
    Words Paths;
    for (const InputFile &File : W.files())
      Paths.push_back(File.TestPath);
    return Paths;
  }

  std::unique_ptr<FrontEnd> frontEnd() {
    auto Notice = [this](const Twine &Message) { Screen->notice(Message); };
    std::unique_ptr<FrontEnd> Parser =
        makeParser(C, W, Judge.text().str() + "\n" + C.Coverage.value_or(""),
                   Notice, [this] { return shouldStop(); });
    Words Paths = testPaths();
    if (Judge.RunProgram)
      Parser = makeProfiler(std::move(Parser), {C, Paths}, Judge.RunProgram,
                            C.Search.Passes, Notice);
    if (C.Coverage)
      Parser = makeProfiler(
          std::move(Parser), {C, Paths},
          [this] {
            return TestRequest{.Argument =
                                   quoteAll({C.Shell, "-c", *C.Coverage})};
          },
          {}, Notice);
    return Parser;
  }

  Error search(std::optional<UnitList> Units) {
    if (Error Err =
            C.Slurm ? Judge.runOnSlurm(C.SlurmOptions) : Error::success())
      return Err;
    std::unique_ptr<FrontEnd> Parser = frontEnd();
    std::unique_ptr<Workers> Pool = Judge.makeWorkers(C.Jobs);
    Session S(*Pool, *Parser, *this, C.Search, W.contents());
    Current = &S;
    S.FirstUnits = std::move(Units);
    Figures.Tokens = Figures.TokensBefore = S.bestTokens();
    Figures.BytesBefore = W.contents().bytes();
    if (Judge.Original)
      S.setOriginal(Judge.Original);
    prepare(S);
    Trust.emplace(S, Judge,
                  [this](const Twine &Text) { Screen->notice(Text); });
    // A leap or llvm-reduce would change the text that the search has begun on.
    const bool SearchesFirst = Judge.FirstLeaps.empty() && !delegates(S);
    if (Error Err = Trust->checkTest(C.CheckTest, [&] {
          if (SearchesFirst)
            takeHeadStart(S);
        }))
      return Err;
    const bool IsVetted = !S.stopped() || Judge.KnownSeconds;
    if (IsVetted && C.Backup != Config::NoBackup)
      if (Error Err = W.backUp(C.Backup == Config::InCurrentFolder))
        return Err;
    Started = true;
    leap(S, Judge.FirstLeaps, /*MayGrow=*/!Judge.Original);
    if (delegates(S))
      runLLVMReduce(S, Judge.text(),
                    [this](const Twine &Text) { Screen->notice(Text); });
    reduceChecked(S);
    if (leap(S, Judge.LastLeaps, /*MayGrow=*/true))
      reduceChecked(S);
    if (bool WentBack = false; !S.stopped()) {
      fail(Trust->checkResult().moveInto(WentBack));
      if (WentBack)
        reduceChecked(S);
    }
    Figures.Ending = reasonToStop().empty() ? "finished" : reasonToStop();
    S.drain();
    Judge.KnownSeconds = S.passCost();
    fail(S.takeError());
    if (IsVetted && !reasonToStop().empty() && Failure.empty()) {
      // A run of the stopped search may still hold a worker.
      Pool.reset();
      tidyAfterStop(S);
    }
    if (Failure.empty())
      fail(W.checkUnchanged());
    Figures.Stats = S.Stats;
    Figures.PeakMemoryBytes = peakMemory() + Parser->peakMemory();
    return Failure.empty() ? Error::success() : failure(Failure);
  }

  /// Ends the run, unless \p Err is a success. The first failure is told.
  void fail(Error Err) {
    if (std::string Message = toString(std::move(Err)); Failure.empty())
      Failure = Message;
  }

  /// Whether llvm-reduce, which knows the language, is to go first on a file.
  static bool delegates(const Session &S) {
    return S.Options.Search == Algorithm::Auto &&
           S.Options.Passes[size_t(Pass::LLVMReduce)] &&
           any_of(seq(S.best()->files().size()), [&](size_t I) {
             return &S.best()->language(I) == &Language::LLVMIR;
           });
  }

  /// The seconds for which a result may be tidied, if a test takes \p Cost.
  /// Whoever interrupts will wait for a moment at most. Otherwise there is time
  /// to find the few names that the test needs.
  double secondsToTidy(double Cost) const {
    constexpr double Moment = 1, LeastSeconds = 3, MostTests = 40,
                     ShareOfRun = 0.5;
    return interruptingSignal()
               ? Moment
               : LeastSeconds + MostTests * Cost + ShareOfRun * (now() - Start);
  }

  /// Tidies what the search \p Stopped has left, if there is time for a test.
  void tidyAfterStop(Session &Stopped) {
    double End = std::min(C.lastDeadline() - secondsAfterTidying(),
                          now() + secondsToTidy(Stopped.passCost()));
    // No checkpoint runs after an interrupt.
    if (now() + Stopped.passCost() >= End ||
        (interruptingSignal() && Deferred && Deferred->isNeeded()))
      return;
    TidyUntil = End;
    SignalBeforeTidying = interruptingSignal();
    // If a checkpoint refuses a name, that check runs on each candidate of the
    // next round.
    do {
      // Only a built-in test can spread its builds over several workers.
      std::unique_ptr<Workers> Pool =
          Judge.makeWorkers(Deferred && !C.Slurm ? C.Jobs : 1);
      Session S(*Pool, Stopped.Parser, *this, Stopped.Options, W.contents());
      tidyUp(S, /*IsUrgent=*/interruptingSignal());
      S.drain();
      if (Deferred)
        checkpoint(/*IsLast=*/true);
      Stopped.Stats.add(S.Stats);
      fail(S.takeError());
    } while (std::exchange(MustGoBack, false) && !shouldStop());
  }

  /// Returns whether it has adopted a text.
  static bool leap(Session &S, ArrayRef<Test::Leap> Leaps, bool MayGrow) {
    std::shared_ptr<const Program> Before = S.best();
    // A leap knows nothing of the code that the user wants kept.
    if (Leaps.empty() ||
        !protectedBytes(Tokens(*Before), S.Options.Preserved).empty())
      return false;
    for (const Test::Leap &Find : Leaps)
      if (!S.stopped())
        for (const Trial &T : Find(*S.best(), S.Parser))
          if (Tokens Toks(*T.Text);
              (MayGrow || Toks.count() <= S.bestTokens()) && !S.stopped() &&
              S.passes(T)) {
            S.keep(T, Toks);
            break;
          }
    return S.best() != Before;
  }

  /// Starts again from the saved text whenever a checkpoint fails.
  void reduceChecked(Session &S) {
    for (bool Again = true; Again;) {
      if (!S.stopped())
        reduce(S);
      if (Deferred)
        checkpoint(/*IsLast=*/true);
      Again = std::exchange(MustGoBack, false);
      if (Again)
        S.goBack(std::make_shared<Program>(W.contents()));
    }
  }

  void checkpoint(bool IsLast) {
    Checkpoints::Outcome Result =
        Deferred->run(C.lastDeadline() - secondsForReport());
    if (Result.Sound)
      fail(save(Tokens(*Result.Sound)));
    fail(Deferred->takeError());
    // The result is put to all guards anyway.
    if (!IsLast || !Result.Broken.empty())
      Deferred->tryWaiting(W.contents());
    if (!Result.Broken.empty()) {
      MustGoBack = true;
      Screen->notice("going back to " + Twine(Figures.Tokens) +
                     " tokens, since this was no longer so: " + Result.Broken);
    }
  }

  double secondsForReport() const {
    return Started ? Judge.TestsAfterSearch * Current->passCost() : 0;
  }

  double secondsOfCheckpoint() const {
    return Deferred ? Deferred->seconds() : 0;
  }
  double secondsAfterTidying() const {
    return secondsOfCheckpoint() + secondsForReport();
  }

  StringRef reasonToStop() {
    if (interruptingSignal())
      return "interrupted";
    // The search's last checkpoint comes first, and then two tests that tidy.
    double Reserved = secondsAfterTidying() + secondsOfCheckpoint() +
                      (Started ? 2 * Current->passCost() : 0);
    IsLate |= now() >= std::min(C.deadline(), C.lastDeadline() - Reserved);
    if (IsLate)
      return "time limit";
    bool IsSmall =
        Started && (C.StopAtTokens >= Current->bestTokens() ||
                    double(Current->best()->bytes()) <=
                        (1 - C.StopAtShare) * double(Figures.BytesBefore));
    return IsSmall ? "size reached" : "";
  }
  bool shouldStop() override {
    if (TidyUntil)
      return MustGoBack || !Failure.empty() || now() >= *TidyUntil ||
             interruptingSignal() != SignalBeforeTidying;
    return MustGoBack || !Failure.empty() || !reasonToStop().empty();
  }

  Progress progress(size_t InFlight) const {
    return {now() - Start,        Figures.Tokens,
            Figures.TokensBefore, W.contents().text(),
            W.contents().bytes(), Figures.BytesBefore,
            Current->Stats.Tests, InFlight,
            infoOf(LastPass).Name};
  }

  Error improved(const Tokens &Best) override {
    // After a failed checkpoint, what passed meanwhile builds on a bad text.
    if (MustGoBack)
      return Error::success();
    if (!Deferred || !Deferred->isNeeded())
      return save(Best);
    Deferred->add(Best);
    return Error::success();
  }

  Error save(const Tokens &Best) {
    if (Best.program() == W.contents())
      return Error::success();
    if (PrintDiff)
      for (size_t I = 0; I < W.files().size(); ++I)
        Screen->showDiff(W.files()[I].Name, W.contents().file(I),
                         Best.program().file(I));
    if (Error Err = W.save(Best.program()))
      return Err;
    Trust->remember(Best.program());
    Figures.Tokens = Best.count();
    Files.saved(now() - Start, Current->Stats.Tests, Best);
    Screen->showSuccess(progress(0));
    return Error::success();
  }

  void decided(const Trial &T, Verdict V, Basis B,
               const TestRun *Run) override {
    // The empty file, which checks the test, is no candidate.
    if (!Started && !T.Units)
      return;
    LastPass = Run ? T.Kind : LastPass;
    Files.decided(now() - Start, T, V, B, Run);
  }

  /// A test that only waits may hold the end of the run up until --timeout.
  void explainWait() {
    constexpr double Long = 15;
    if (!Current->isPatient() ||
        std::exchange(TestsWhenBusy, Current->Stats.Tests) !=
            Current->Stats.Tests)
      BusyAt = now();
    if (now() - BusyAt > Long && !std::exchange(HasExplainedWait, true))
      Screen->notice("a candidate that was cut off now gets its full time, "
                     "which --timeout sets; an interrupt keeps the result");
  }

  void waiting(size_t InFlight) override {
    if (!Started)
      return;
    if (Deferred && Deferred->isDue())
      checkpoint(/*IsLast=*/false);
    explainWait();
    char Key = C.UseKeys ? Keyboard.poll() : '\0';
    if (Key == 'd') {
      PrintDiff = !PrintDiff;
      Screen->notice(PrintDiff ? "showing diffs" : "no longer showing diffs");
    } else if (Key == 's') {
      Current->Options.Passes.reset(size_t(LastPass));
      Screen->notice("skipping the pass '" + infoOf(LastPass).Name +
                     "' from now on");
    }
    Screen->show(progress(InFlight));
  }

  const Config &C;
  Workspace &W;
  Test &Judge;
  Records Files;
  std::optional<Checkpoints> Deferred;
  /// Set when a checkpoint has failed.
  bool MustGoBack = false;
  /// Why the run cannot go on, if the session does not know.
  std::string Failure;
  /// Set once the search has stopped early, and its result is being tidied.
  std::optional<double> TidyUntil;
  int SignalBeforeTidying = 0;
  std::optional<Console> Screen;
  Keys Keyboard;
  Summary Figures;
  std::optional<Vetting> Trust;
  /// Set while the search runs.
  Session *Current = nullptr;
  /// When a test was last seen to start, and how many had by then.
  double BusyAt = now();
  uint64_t TestsWhenBusy = 0;
  bool HasExplainedWait = false;
  Pass LastPass = {};
  double Start = now();
  bool PrintDiff, IsLate = false;
  /// The checks are done, and the files may change.
  bool Started = false;
};

} // namespace

Error pma::runReduction(const Config &C, Workspace &W, Test &Judge) {
  return Reduction(C, W, Judge).run();
}
