#include "driver/Reduction.h"
#include "driver/input/ParserFlags.h"
#include "driver/input/TestScript.h"
#include "driver/output/Console.h"
#include "driver/output/Report.h"
#include "runtime/search/Search.h"
#include "runtime/support/Clock.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "runtime/units/UnitsJSON.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

std::string pma::helperPath(StringRef Name) {
  std::string Self = sys::fs::getMainExecutable("pma-reduce", nullptr);
  return (sys::path::parent_path(sys::path::parent_path(Self)) +
          "/libexec/pma-reduce/" + Name)
      .str();
}

namespace {

/// A report or trace. It is opened before the run, so that a bad path costs
/// no time.
class OutputFile {
public:
  OutputFile() = default;
  OutputFile(const OutputFile &) = delete;
  OutputFile &operator=(const OutputFile &) = delete;
  ~OutputFile() { consumeError(close()); }

  Error open(const std::string &Name) {
    std::error_code Failed;
    if (!Name.empty())
      Stream = std::make_unique<raw_fd_ostream>(Name, Failed);
    Path = Name;
    return Failed ? failure("cannot write '" + Path + "'", Failed)
                  : Error::success();
  }
  Error close() {
    std::unique_ptr<raw_fd_ostream> Closing = std::move(Stream);
    if (!Closing)
      return Error::success();
    Closing->flush();
    std::error_code Failed = Closing->error();
    Closing->clear_error();
    return Failed ? failure("cannot write '" + Path + "'", Failed)
                  : Error::success();
  }
  std::unique_ptr<raw_fd_ostream> Stream;

private:
  std::string Path;
};

class Reduction final : public Observer {
public:
  Reduction(const Config &C, Workspace W, TestScript Test)
      : C(C), W(std::move(W)), Test(std::move(Test)) {}

  Error run() {
    std::optional<UnitList> Units;
    if (Error Err = loadUnits(Units))
      return Err;
    if (Error Err = openOutputs())
      return Err;
    catchInterrupts();
    Error Result = search(std::move(Units));
    Screen.clear();
    if (Result && !Started)
      return Result;

    // The helpers have ended, so their time has been added to ours.
    Figures.Ending = Result ? "failed" : Figures.Ending;
    Figures.Seconds = now() - Start;
    Figures.OwnCPUSeconds = cpuSeconds(RUSAGE_SELF) +
                            cpuSeconds(RUSAGE_CHILDREN) -
                            Figures.Stats.TestCPUSeconds;
    Figures.Bytes = W.contents().bytes();
    printResult(outs(), W);
    outs().flush();
    printSummary(errs(), Figures);
    if (Report.Stream)
      writeReport(*Report.Stream, C, W, Figures);
    return joinErrors(std::move(Result),
                      joinErrors(Report.close(), Trace.close()));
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

  Error openOutputs() {
    for (auto [File, Path] :
         {std::pair(&Report, C.ReportPath), {&Trace, C.TracePath}}) {
      if (Error Err = W.checkDistinct(Path, "an output"))
        return Err;
      if (sys::fs::equivalent(Path, C.TestProgram) ||
          sys::fs::equivalent(Path, C.UnitsPath))
        return failure("'" + Path + "' is both an output and an input");
      if (Error Err = File->open(Path))
        return Err;
    }
    if (Trace.Stream)
      writeTraceHeader(*Trace.Stream, C);
    return Error::success();
  }

  std::unique_ptr<FrontEnd> makeFrontEnd(SearchOptions &Options) {
    auto Readings = guessReadings(W.files(), Test.text(), C.ParserFlags);
    // clang::format knows only the C family.
    if (Readings.empty())
      Options.Passes.reset(size_t(Pass::Formatting));
    if (Readings.empty() || !C.UseParser)
      return std::make_unique<FrontEnd>();
    return makeResidentFrontEnd(
        {helperPath("pma-parser"), std::move(Readings),
         [this](const Twine &Message) { Screen.notice(Message); },
         [this] { return shouldStop(); }});
  }

  Error search(std::optional<UnitList> Units) {
    SearchOptions Options = C.Search;
    std::unique_ptr<FrontEnd> Parser = makeFrontEnd(Options);
    std::unique_ptr<Workers> Pool =
        makeWorkerPool({helperPath("pma-worker")}, Test.setup(), C.Jobs);
    Session S(*Pool, *Parser, *this, Options, W.contents());
    S.FirstUnits = std::move(Units);
    Counts = &S.Stats;
    Figures.Tokens = Figures.TokensBefore = S.bestTokens();
    Figures.BytesBefore = W.contents().bytes();
    if (Error Err = checkTest(S))
      return Err;
    if (!S.stopped() && C.MakeBackup)
      if (Error Err = W.backUp())
        return Err;
    Started = true;
    std::shared_ptr<const Program> Original = S.best();
    if (!S.stopped())
      reduce(S);
    if (!S.stopped() && S.best() != Original)
      checkResult(S);
    Figures.Ending = reasonToStop().empty() ? "finished" : reasonToStop();
    S.drain();
    Figures.Stats = S.Stats;
    Figures.PeakMemoryBytes = peakMemory() + Parser->peakMemory();
    return S.takeError();
  }

  /// The test must accept the original, and not accept nothing.
  Error checkTest(Session &S) {
    std::optional<TestRun> Run = S.examine(W.contents());
    if (Run && !Run->passed())
      return Test.explainRejection(*Run);
    Program Empty;
    for (size_t I = 0; I < W.files().size(); ++I)
      Empty.addFile("");
    if (Run && S.passes({std::make_shared<Program>(Empty)}))
      return failure(
          "the test accepts an empty file: it is too weak, or it reads "
          "the file by an absolute path instead of from its own folder");
    return S.takeError();
  }

  /// The one time that the same bytes are tested twice.
  void checkResult(Session &S) {
    if (std::optional<TestRun> Run = S.examine(*S.best());
        Run && !Run->passed())
      Screen.notice(
          "the test accepted the result once and has now rejected it, "
          "so it is flaky; running again may give a smaller result");
  }

  StringRef reasonToStop() const {
    if (interruptingSignal())
      return "interrupted";
    if (now() - Start >= C.TimeLimit)
      return "time limit";
    return Started && C.StopAtTokens >= Figures.Tokens ? "size reached" : "";
  }
  bool shouldStop() override { return !reasonToStop().empty(); }

  Error improved(const Tokens &Best) override {
    if (Error Err = W.save(Best.program()))
      return Err;
    Figures.Tokens = Best.count();
    if (Trace.Stream)
      writeTraceProgress(*Trace.Stream, now() - Start, Counts->Tests, Best);
    return Error::success();
  }

  void decided(const Trial &T, Verdict V, Basis B, double Seconds) override {
    if (!Started)
      return;
    LastPass = infoOf(T.Kind).Name;
    if (Trace.Stream)
      writeTraceEntry(*Trace.Stream, now() - Start, T, V, B, Seconds);
  }

  void waiting(size_t InFlight) override {
    if (Started)
      Screen.show({now() - Start, Figures.Tokens, Figures.TokensBefore,
                   Counts->Tests, InFlight, LastPass});
  }

  const Config &C;
  Workspace W;
  TestScript Test;
  Console Screen;
  OutputFile Report, Trace;
  Summary Figures;
  const Statistics *Counts = nullptr;
  StringRef LastPass;
  double Start = now();
  /// The checks are done, and the files may change.
  bool Started = false;
};

} // namespace

Error pma::runReduction(const Config &C) {
  Expected<Workspace> W = Workspace::open(C.Files);
  if (!W)
    return W.takeError();
  Expected<TestScript> Test = TestScript::open(C, *W);
  if (!Test)
    return Test.takeError();
  return Reduction(C, std::move(*W), std::move(*Test)).run();
}
