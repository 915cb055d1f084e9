//===- Session.h - The test, as a search sees it ----------------*- C++ -*-===//
//
// A session is a search's only way to the test, and remembers its answers.
// Nothing becomes the best program unless the test passed on exactly its bytes.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_CORE_SESSION_H
#define PMA_RUNTIME_SEARCH_CORE_SESSION_H

#include "runtime/exec/Workers.h"
#include "runtime/parser/FrontEnd.h"
#include "runtime/search/core/CutOffs.h"
#include "runtime/search/core/Options.h"
#include "runtime/search/core/TestTimes.h"
#include <array>
#include <cmath>
#include <deque>
#include <map>
#include <set>

namespace pma {

/// Only an uninteresting candidate is evidence against its subsets. One that
/// did not compile or was cut off is unresolved.
enum class Verdict : uint8_t { Interesting, Uninteresting, Unresolved };

/// How a verdict was reached.
enum class Basis : uint8_t { Tested, Cached, Skipped, Screened, Cancelled };

struct Statistics {
  struct PerPass {
    uint64_t Tests = 0;
    uint64_t Successes = 0;
    int64_t TokensRemoved = 0;
  };
  uint64_t Tests = 0, Skipped = 0, Cached = 0, Screened = 0, CutOff = 0;
  uint64_t Parses = 0;
  /// The candidates that were left at the end without a verdict: their tests
  /// did not end in their full time, or took too much memory.
  uint64_t LeftUnending = 0, LeftOutOfMemory = 0;
  double TestCPUSeconds = 0;
  std::array<PerPass, NumPasses> Passes;
  /// Of the published PMA: tests that failed with no failed superset, and with
  /// one; and skipped candidates that passed an audit.
  uint64_t FailedUnforeseen = 0, FailedByChance = 0, SkippedInVain = 0;

  /// Adds the tests and parses of a later session.
  void add(const Statistics &Later);
};

/// A candidate, and what is told about it in the trace.
struct Trial {
  /// Null if the candidate was skipped before it was made.
  std::shared_ptr<const Program> Text;
  Pass Kind = {};
  size_t Units = 0;
  /// How the code starts that its leading unit, of pass Kind, edits.
  std::string Excerpt;
  /// The parser has found no new error in it.
  bool IsParsed = false;
};

class Observer {
public:
  virtual ~Observer() = default;
  /// Stores a new best program. A failure ends the reduction.
  virtual llvm::Error improved(const Tokens &Best) {
    return llvm::Error::success();
  }
  /// \p Run is null unless the test was started.
  virtual void decided(const Trial &T, Verdict V, Basis B, const TestRun *Run) {
  }
  /// Called several times a second while tests run.
  virtual void waiting(size_t InFlight) {}
  virtual bool shouldStop() { return false; }
};

class Session {
public:
  struct Outcome {
    TestId Id;
    Verdict Result;
    Basis How;
    /// The test has said that the candidate compiled.
    bool Compiled = false;
    /// What the test said about the candidate.
    std::vector<Diagnostic> Diagnostics;
  };

  Session(Workers &Pool, FrontEnd &Parser, Observer &Watcher,
          SearchOptions Options, Program Original);

  /// Runs the test with its full time limit and its output kept, past the
  /// cache. Nothing, if the session stops first. \p Meanwhile is called again
  /// and again, and may submit trials. Those that end are kept for next.
  std::optional<TestRun>
  examine(const Program &P, llvm::function_ref<void()> Meanwhile = nullptr);

  /// Runs the test on a program with probes, and returns what those wrote. No
  /// other test may be running.
  std::string profile(const Program &Instrumented);

  /// Takes it as known that the test passed on the best program in \p Seconds,
  /// and printed \p Said.
  void assumePassed(double Seconds, std::vector<Diagnostic> Said = {});

  unsigned slots() const { return Pool.slots(); }
  bool isKnown(const Program &P) const { return Cache.count(P.digest()); }
  /// Each trial is returned once by next, from the cache if it can be.
  TestId submit(Trial T);
  /// The same, but the test runs even if it has seen this text before.
  TestId submitAgain(Trial T);
  /// Whether the last two tests of \p P have both passed.
  bool hasPassedTwice(const Program &P) const { return Steady == P.digest(); }
  void cancel(TestId Id);
  /// Nothing, if the session stops first, or the clock reaches \p Deadline.
  std::optional<Outcome> next(double Deadline = HUGE_VAL);
  /// The same for the trial \p Id. Other trials are kept for next.
  std::optional<Outcome> outcomeOf(TestId Id);
  /// Tests one trial, and waits for it.
  bool passes(Trial T);
  /// Cancels the running tests, and waits until they have ended.
  void drain();
  /// Counts a verdict that was reached without the test.
  void note(const Trial &T, Verdict V, Basis B);

  /// While the session is patient, each test gets its full time, also on a text
  /// that has been cut off before.
  void setPatient(bool Patient) { IsPatient = Patient; }
  bool isPatient() const { return IsPatient; }
  /// Returns and forgets the candidates whose tests have not ended since the
  /// best program last changed.
  std::vector<CutOffs::Candidate> takeCutOffs() { return Unended.take(); }

  /// Makes a program that passed the test the best one.
  void keep(const Trial &T, const Tokens &Toks);
  /// Goes back to \p Earlier, ends the running tests, and forgets what passed.
  void goBack(std::shared_ptr<const Program> Earlier);
  /// The same, since a later program passed only by luck. From now on a
  /// candidate must pass twice.
  void retreat(std::shared_ptr<const Program> Earlier);
  const std::shared_ptr<const Program> &best() const { return Best; }
  const Program &original() const { return *Original; }
  /// For a session that goes on from what an earlier one has made of \p First.
  void setOriginal(std::shared_ptr<const Program> First) {
    Original = std::move(First);
  }
  uint32_t bestTokens() const { return BestTokens; }
  /// What the test said about the best program.
  llvm::ArrayRef<Diagnostic> symptom() const { return Symptom; }
  /// Whether the test has been seen to link the program.
  bool links() const { return Links; }

  /// Whether an interrupt, a limit or an error has ended the search.
  bool stopped() { return Failed || Watcher.shouldStop(); }
  llvm::Error takeError();

  /// The usual cost of a test, in seconds. Until one has ended, the time that
  /// the first has taken so far.
  double testCost() const;
  /// When a candidate's test is cut off, in seconds.
  double timeLimit() const { return requestForCandidate().Seconds; }
  /// The same for one that passes, which usually has most to do.
  double passCost() const { return Times.lastPass(); }
  /// How many times as long a test takes to pass as to fail; at least 1.
  double passPenalty() const {
    double Failure = Times.usualFailure();
    return Failure > 0 ? std::max(1.0, passCost() / Failure) : 1;
  }
  double secondsInTests() const { return Times.total(); }
  /// The time that work took: \p Measured, or \p Modelled under
  /// --deterministic.
  double cost(double Measured, double Modelled) const {
    return Options.Deterministic ? Modelled : Measured;
  }

  FrontEnd &Parser;
  SearchOptions Options;
  Statistics Stats;
  /// Units of the original program, to stand in for the first parse.
  std::optional<UnitList> FirstUnits;
  /// If a search has had a head start, this goes on with it.
  std::function<void()> Resume;

private:
  struct RunningTest {
    Trial What;
    /// Later trials with the same text.
    std::vector<TestId> Twins;
    bool HasPassed = false;
    /// It has less than its full time.
    bool IsHurried = false;
  };

  void fail(llvm::Error Err);
  TestId start(TestId Id, Trial T);
  std::optional<TestRun> await(double Deadline = HUGE_VAL);
  std::optional<TestRun> awaitOnly(TestId Id, double Deadline = HUGE_VAL);
  void abandon(TestId Id);
  void noteCutOff(const Trial &T, Digest Text);
  bool repeats(const TestRun &Run);
  void settle(TestRun Run);
  void learn(const TestRun &Run, const Program &P, Verdict V);
  bool cutsOff() const;
  TestRequest requestFor(double Seconds) const;
  TestRequest requestForCandidate() const;

  Workers &Pool;
  Observer &Watcher;
  std::shared_ptr<const Program> Best, Original;
  uint32_t BestTokens;
  std::map<Digest, Verdict> Cache;
  /// The diagnostics of the programs that passed, the latest last.
  std::deque<std::pair<Digest, std::vector<Diagnostic>>> Passed;
  /// The last program to pass a second time.
  std::optional<Digest> Steady;
  std::vector<Diagnostic> Symptom;
  bool Links = false;
  std::map<TestId, RunningTest> Running;
  /// Running tests that ended while another was awaited.
  std::deque<TestRun> Ended;
  std::deque<Outcome> Answered;
  /// Runs for which nobody waits any more, since the session had stopped.
  std::set<TestId> Abandoned;
  CutOffs Unended;
  bool IsPatient = false;
  /// When the test began that examine waits for.
  std::optional<double> ExaminedSince;
  TestId LastId = 0;
  /// A candidate must pass twice.
  bool Confirms = false;
  std::optional<std::string> Failed;
  TestTimes Times;
};

} // namespace pma

#endif
