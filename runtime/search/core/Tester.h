//===- Tester.h - The test, as a search sees it -----------------*- C++ -*-===//
//
// Runs candidates on the workers, sets their time limits, and remembers the
// verdicts.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_CORE_TESTER_H
#define PMA_RUNTIME_SEARCH_CORE_TESTER_H

#include "runtime/search/core/CutOffs.h"
#include "runtime/search/core/Session.h"
#include "runtime/search/core/TestTimes.h"
#include <cmath>
#include <deque>
#include <map>

namespace pma {

struct TestOutcome {
  TestId Id;
  Verdict Result;
  Basis How;
  /// The test has said that the candidate compiled.
  bool Compiled = false;
  /// What the test said about the candidate.
  std::vector<Diagnostic> Diagnostics;
};

class Tester {
public:
  Tester(Session &S, Workers &Pool) : S(S), Pool(Pool) {}

  /// Runs the test with its full time limit and its output kept, past the
  /// cache. Returns nothing if the session ends first.
  std::optional<TestRun> examine(const Program &P);
  /// Runs the test on a program with probes.
  std::optional<TestRun> profile(const Program &Instrumented);
  /// Takes it as known that the test passed on the best program in \p Seconds,
  /// and printed \p Said.
  void assumePassed(double Seconds, std::vector<Diagnostic> Said = {});

  unsigned slots() const { return Pool.slots(); }
  unsigned idleSlots() const {
    return slots() - std::min<size_t>(slots(), Running.size());
  }
  /// Each trial is returned once by next, from the cache if it can be.
  TestId submit(Trial T);
  /// Like submit, but runs the test even if it has seen this text before.
  TestId submitAgain(Trial T) { return start(++LastId, std::move(T)); }
  void cancel(TestId Id);
  /// The next outcome; nothing if the search may not go on, or if the clock
  /// reaches \p Deadline.
  std::optional<TestOutcome> next(double Deadline = HUGE_VAL) {
    return awaitOutcome([](TestId) { return true; }, Deadline);
  }
  /// Waits for the trial \p Id. Other outcomes are kept for next.
  std::optional<TestOutcome> outcomeOf(TestId Id) {
    return awaitOutcome([&](TestId Other) { return Other == Id; }, HUGE_VAL);
  }
  /// Tests one trial, and waits for it.
  bool passes(Trial T);
  /// Cancels the running tests, and waits until they have ended.
  void drain();
  /// Counts a verdict that was reached without the test.
  void note(const Trial &T, Verdict V, Basis B);

  bool isKnown(const Program &P) const { return Cache.count(P.digest()); }
  bool hasPassed(const Program &P) const;
  /// Whether the last two tests of \p P have both passed.
  bool hasPassedTwice(const Program &P) const { return Steady == P.digest(); }
  /// Called when the session has a new best program.
  void followBest();
  /// Ends the running tests, and no longer believes that any text has passed.
  void forgetPasses();
  /// What the test said about the best program.
  llvm::ArrayRef<Diagnostic> symptom() const { return Symptom; }
  /// Whether the test has been seen to link the program.
  bool links() const { return Links; }
  /// Returns and forgets the candidates of the best program whose tests have
  /// not ended.
  std::vector<CutOffs::Candidate> takeCutOffs() {
    return Unended.take(*S.best());
  }

  const TestTimes &times() const { return Times; }

  /// Each test gets its full time, also on a text that was cut off before.
  bool IsPatient = false;
  /// A candidate must pass twice, since the test is flaky.
  bool Confirms = false;

private:
  struct RunningTest {
    /// It has no text if nobody waits for an outcome.
    Trial What;
    /// Later trials with the same text.
    std::vector<TestId> Twins;
    bool HasPassed = false;
    /// It has less than its full time.
    bool IsHurried = false;
  };

  TestId start(TestId Id, Trial T);
  std::optional<TestRun> await(double Deadline = HUGE_VAL);
  std::optional<TestRun> runAside(const Program &P, TestRequest Request);
  std::optional<TestOutcome>
  awaitOutcome(llvm::function_ref<bool(TestId)> IsWanted, double Deadline);
  void noteCutOff(const Trial &T, Digest Text);
  void settle(TestRun Run);
  void learn(const TestRun &Run, const Program &P, Verdict V);
  double costOf(double Seconds, const Program &P) const;
  bool cutsOff() const;
  TestRequest requestFor(double Seconds) const;
  TestRequest requestForCandidate() const;

  Session &S;
  Workers &Pool;
  std::map<Digest, Verdict> Cache;
  /// The diagnostics of the programs that passed, the latest last.
  std::deque<std::pair<Digest, std::vector<Diagnostic>>> Passed;
  /// The last program to pass a second time.
  std::optional<Digest> Steady;
  std::vector<Diagnostic> Symptom;
  bool Links = false;
  std::map<TestId, RunningTest> Running;
  std::deque<TestOutcome> Answered;
  CutOffs Unended;
  TestId LastId = 0;
  TestTimes Times;
};

} // namespace pma

#endif
