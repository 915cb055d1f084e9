#include "driver/reduce/Reduction.h"
#include "driver/input/ParserFlags.h"
#include "driver/output/Console.h"
#include "driver/output/Keys.h"
#include "driver/output/Records.h"
#include "driver/reduce/Checkpoints.h"
#include "driver/reduce/LLVMReduce.h"
#include "driver/reduce/Profiler.h"
#include "runtime/lexical/Lexical.h"
#include "runtime/recipe/CompileCommand.h"
#include "runtime/search/Search.h"
#include "runtime/search/core/Tuning.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "runtime/units/UnitsJSON.h"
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
  return makeResidentFrontEnd({helperPath("pma-parser"), std::move(Readings),
                               std::move(Notice), std::move(ShouldStop)});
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
    Expected<std::string> Text = readFile(C.UnitsPath);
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
    prepare(S);
    if (Error Err = checkTest(S))
      return Err;
    if (!S.stopped() && C.Backup != Config::NoBackup)
      if (Error Err = W.backUp(C.Backup == Config::InCurrentFolder))
        return Err;
    Started = true;
    std::shared_ptr<const Program> Original = S.best();
    Recent = {Original};
    leap(S, Judge.FirstLeaps);
    delegate(S);
    reduceChecked(S);
    if (leap(S, Judge.LastLeaps))
      reduceChecked(S);
    if (!S.stopped() && S.best() != Original)
      checkResult(S);
    Figures.Ending = reasonToStop().empty() ? "finished" : reasonToStop();
    S.drain();
    Judge.KnownSeconds = S.passCost();
    if (!reasonToStop().empty() && S.best() != Original) {
      // A run of the stopped search may still hold a worker.
      Pool.reset();
      tidyAfterStop(S);
    }
    Figures.Stats = S.Stats;
    Figures.PeakMemoryBytes = peakMemory() + Parser->peakMemory();
    return joinErrors(S.takeError(), SaveFailure.empty()
                                         ? Error::success()
                                         : failure(SaveFailure));
  }

  /// Lets the reducer that knows the language go first.
  void delegate(Session &S) {
    if (S.Options.Search == Algorithm::Auto &&
        S.Options.Passes[size_t(Pass::LLVMReduce)])
      runLLVMReduce(S, Judge.text(),
                    [this](const Twine &Text) { Screen->notice(Text); });
  }

  /// Deletes the blank lines that the search \p Stopped has left, if there is
  /// time for a test. Whoever interrupts will wait for a moment at most.
  void tidyAfterStop(Session &Stopped) {
    constexpr double Moment = 1, MostTests = 8;
    double Cost = Stopped.passCost() + (Deferred ? Deferred->seconds() : 0);
    double End = std::min(C.lastDeadline() - secondsForReport(),
                          now() + Moment +
                              (interruptingSignal() ? 0 : MostTests * Cost));
    // No checkpoint runs after an interrupt.
    if (now() + Cost >= End || !SaveFailure.empty() ||
        (interruptingSignal() && Deferred && Deferred->isNeeded()))
      return;
    TidyUntil = End;
    SignalBeforeTidying = interruptingSignal();
    FrontEnd NoParser;
    std::unique_ptr<Workers> Pool = Judge.makeWorkers(1);
    Session S(*Pool, NoParser, *this, Stopped.Options, W.contents());
    removeBlankLines(S);
    S.drain();
    if (Deferred)
      checkpoint(/*IsLast=*/false);
    Stopped.Stats.Tests += S.Stats.Tests;
    Stopped.Stats.TestCPUSeconds += S.Stats.TestCPUSeconds;
    Stopped.Stats.Passes[size_t(Pass::BlankLines)] =
        S.Stats.Passes[size_t(Pass::BlankLines)];
    if (Error Err = S.takeError())
      SaveFailure = toString(std::move(Err));
  }

  /// Returns whether it has adopted a text.
  static bool leap(Session &S, ArrayRef<Test::Leap> Leaps) {
    std::shared_ptr<const Program> Before = S.best();
    // A leap knows nothing of the code that the user wants kept.
    if (Leaps.empty() ||
        !protectedBytes(Tokens(*Before), S.Options.Preserved).empty())
      return false;
    for (const Test::Leap &Find : Leaps)
      if (!S.stopped())
        for (const Trial &T : Find(*S.best(), S.Parser))
          if (!S.stopped() && S.passes(T)) {
            S.keep(T, Tokens(*T.Text));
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
    if (Error Err =
            Result.Sound ? save(Tokens(*Result.Sound)) : Error::success())
      SaveFailure = toString(std::move(Err));
    Deferred->tryWaiting(W.contents(), IsLast && Result.Broken.empty());
    if (!Result.Broken.empty()) {
      MustGoBack = true;
      Screen->notice("going back to " + Twine(Figures.Tokens) +
                     " tokens, since this was no longer so: " + Result.Broken);
    }
  }

  double secondsForReport() const {
    return Started ? Judge.TestsAfterSearch * Current->passCost() : 0;
  }

  /// Runs the test on the original. With many workers, \p Other gets that long
  /// to have its verdict cached.
  std::optional<TestRun> examineBeside(Session &S, Trial Other) {
    auto Meanwhile = [&] {
      // A leap would change the text that the search has begun on.
      if (Judge.FirstLeaps.empty())
        takeHeadStart(S);
    };
    if (S.slots() < tuning::ManyWorkers)
      return S.examine(W.contents(), Meanwhile);
    TestId Id = S.submit(std::move(Other));
    std::optional<TestRun> Run = S.examine(W.contents(), Meanwhile);
    S.cancel(Id);
    S.outcomeOf(Id);
    return Run;
  }

  /// The test must accept the original, and not accept nothing.
  Error checkTest(Session &S) {
    // A flaky test gets a second chance; a slow refusal is believed at once.
    constexpr double Quick = 10;
    if (Judge.KnownSeconds)
      S.assumePassed(*Judge.KnownSeconds);
    auto Empty = std::make_shared<Program>();
    for (size_t I = 0; I < W.files().size(); ++I)
      Empty->addFile("");
    std::optional<TestRun> Run = C.CheckTest && !Judge.KnownSeconds
                                     ? examineBeside(S, {Empty})
                                     : TestRun();
    if (Run && Run->How == TestRun::Exited && !Run->passed() &&
        Run->Seconds < Quick)
      if (Run = S.examine(W.contents()); Run && Run->passed())
        Screen->notice("the test rejected the original once and then accepted "
                       "it, so it is flaky");
    if (Run && !Run->passed())
      return Judge.explainRejection(*Run);
    if (Run && S.passes({Empty}))
      return failure(
          "the test accepts an empty file: it is too weak, or it reads "
          "the file by an absolute path instead of from its own folder");
    return S.takeError();
  }

  /// The one time that the same bytes are tested twice, unless that fails.
  void checkResult(Session &S) {
    auto Passes = [&](const Program &P) {
      std::optional<TestRun> Run = S.examine(P);
      return !Run || Run->passed();
    };
    if (S.hasPassedTwice(*S.best()) || Passes(*S.best()))
      return;
    Screen->notice("the test accepted the result once and has now rejected it, "
                   "so it is flaky");
    // A crash that reads stray memory can make a text pass by luck.
    auto Steady = find_if(reverse(Recent), [&](const auto &P) {
      bool First = Passes(*P);
      return First == Passes(*P) ? First : Passes(*P);
    });
    if (S.stopped() || Steady == Recent.rend() || Steady == Recent.rbegin())
      return;
    Screen->notice("going back to the last text that passes steadily; from now "
                   "on each must pass twice");
    S.retreat(*Steady);
    reduceChecked(S);
  }

  void remember(const Program &P) {
    constexpr size_t MaxTexts = 16, MaxBytes = 16 << 20;
    Recent.push_back(std::make_shared<Program>(P));
    while (Recent.size() > 1 &&
           (Recent.size() > MaxTexts ||
            Recent.size() * Recent.front()->bytes() > MaxBytes))
      Recent.pop_front();
  }

  StringRef reasonToStop() {
    if (interruptingSignal())
      return "interrupted";
    double Reserved = secondsForReport() + (Deferred ? Deferred->seconds() : 0);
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
      return MustGoBack || now() >= *TidyUntil ||
             interruptingSignal() != SignalBeforeTidying;
    return MustGoBack || !SaveFailure.empty() || !reasonToStop().empty();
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
    remember(Best.program());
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

  void waiting(size_t InFlight) override {
    if (!Started)
      return;
    if (Deferred && Deferred->isDue())
      checkpoint(/*IsLast=*/false);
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
  /// Set when a checkpoint has failed, or what passed it cannot be saved.
  bool MustGoBack = false;
  std::string SaveFailure;
  /// Set once the search has stopped early, and its result is being tidied.
  std::optional<double> TidyUntil;
  int SignalBeforeTidying = 0;
  std::optional<Console> Screen;
  Keys Keyboard;
  Summary Figures;
  /// The last texts that were saved, the latest last.
  std::deque<std::shared_ptr<const Program>> Recent;
  /// Set while the search runs.
  Session *Current = nullptr;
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
