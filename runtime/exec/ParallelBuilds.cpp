#include "runtime/exec/ParallelBuilds.h"
#include "runtime/check/Evaluator.h"
#include "runtime/support/Clock.h"
#include "llvm/ADT/STLExtras.h"
#include <map>

using namespace llvm;
using namespace pma;
using builtin::Check;

namespace {

/// A test whose builds are each a run of their own.
class SplitTest {
public:
  SplitTest(TestId Id, std::shared_ptr<const Program> Candidate,
            TestRequest Whole)
      : Candidate(std::move(Candidate)), Request(std::move(Whole)),
        Checks(std::exchange(Request.Checks, {})), Sum{Id} {
    // The comparisons are made here, from what each build has printed.
    Request.OutputBytes = std::max(Request.OutputBytes, 1U);
    bool HasReference = false;
    for (auto [Place, C] : enumerate(Checks)) {
      if (C.compares() && !std::exchange(HasReference, true))
        Parts.push_back({uint32_t(Place), /*IsReference=*/true});
      Parts.push_back({uint32_t(Place)});
    }
  }

  bool isRunning() const { return Started > Judged; }
  bool hasMore() const { return Started < Parts.size(); }

  /// Starts the next build as \p Id, and returns its place.
  Expected<size_t> startNext(Workers &Pool, TestId Id) {
    const Part &Next = Parts[Started];
    const Check &C = Checks[Next.Place];
    TestRequest One = Request;
    // To print no text in particular always holds, and keeps the log.
    One.Checks = {C.compares()
                      ? Check{.Wants = builtin::Expect::Prints,
                              .What = Next.IsReference ? C.Reference : C.What}
                      : C};
    if (Error Err = Pool.start(Id, Candidate, std::move(One)))
      return Err;
    return Started++;
  }

  /// Returns the run of the whole test, once that is decided.
  std::optional<TestRun> finish(size_t Place, TestRun Run) {
    Parts[Place].Run = std::move(Run);
    for (; Judged < Parts.size() && Sum.passed(); ++Judged) {
      Part &Next = Parts[Judged];
      if (!Next.Run)
        return std::nullopt;
      judge(Next, *Next.Run);
    }
    return Sum;
  }

private:
  struct Part {
    /// Of its check.
    uint32_t Place = 0;
    bool IsReference = false;
    std::optional<TestRun> Run;
  };

  void judge(const Part &What, TestRun &Run) {
    Sum.How = Run.How;
    Sum.Output = std::move(Run.Output);
    Sum.Seconds += Run.Seconds;
    Sum.CPUSeconds += Run.CPUSeconds;
    Sum.ProgramSeconds = std::max(Sum.ProgramSeconds, Run.ProgramSeconds);
    Sum.PeakBytes = std::max(Sum.PeakBytes, Run.PeakBytes);
    Sum.Linked |= Run.Linked;
    Sum.LacksResident |= Run.LacksResident;
    Sum.UsedPrecompiled |= Run.UsedPrecompiled;
    append_range(Sum.Diagnostics, Run.Diagnostics);
    if (What.IsReference)
      Reference = Run.Seen;
    const Check &C = Checks[What.Place];
    if (!Run.passed() ||
        !(What.IsReference ? Reference.hasExited()
                           : !C.compares() || holds(C, Run.Seen, Reference))) {
      Sum.Code = 1;
      Sum.FailedCheck = What.Place;
      Sum.Compiled = Run.Seen.hasCompiled();
    }
    Sum.Seen = std::move(Run.Seen);
  }

  std::shared_ptr<const Program> Candidate;
  TestRequest Request;
  std::vector<Check> Checks;
  std::vector<Part> Parts;
  size_t Started = 0, Judged = 0;
  builtin::Observation Reference;
  TestRun Sum;
};

class ParallelBuilds final : public Workers {
public:
  explicit ParallelBuilds(std::unique_ptr<Workers> Pool)
      : Pool(std::move(Pool)) {}

  unsigned slots() const override { return Pool->slots(); }

  Error start(TestId Id, std::shared_ptr<const Program> Candidate,
              TestRequest Request) override {
    ++Tests;
    // Between its builds a split test waits for us, who may be parsing. So
    // tests stay whole while all workers are busy.
    bool HasSeveralBuilds =
        Request.Checks.size() > 1 ||
        any_of(Request.Checks, std::mem_fn(&Check::compares));
    if (!HadIdleWorker || !HasSeveralBuilds || Request.WantsProfile) {
      Runs[NextRun] = {Id};
      return Pool->start(NextRun++, std::move(Candidate), std::move(Request));
    }
    return startNext(
        *Split.try_emplace(Id, Id, std::move(Candidate), std::move(Request))
             .first);
  }

  void cancel(TestId Id) override {
    if (Split.contains(Id)) {
      abandonBuildsOf(Id);
      Cancelled.push_back(Id);
      return;
    }
    for (const auto &[Run, Owner] : Runs)
      if (Owner.Test == Id)
        Pool->cancel(Run);
  }

  Expected<std::optional<TestRun>> wait(double Seconds) override {
    HadIdleWorker = Tests < slots();
    std::optional<TestRun> Ended;
    if (!Cancelled.empty())
      Ended = TestRun{Cancelled.pop_back_val(), TestRun::Cancelled};
    for (double Deadline = now() + Seconds; !Ended;) {
      if (Error Err = fillWorkers())
        return Err;
      Expected<std::optional<TestRun>> Run =
          Pool->wait(std::max(0.0, Deadline - now()));
      if (!Run || !*Run)
        return Run;
      Ended = testEndedBy(std::move(**Run));
    }
    --Tests;
    abandonBuildsOf(Ended->Id);
    return Ended;
  }

private:
  struct Purpose {
    /// Missing once the test has ended without this run.
    std::optional<TestId> Test;
    /// Of a build among those of its test.
    std::optional<size_t> Place;
  };

  Error startNext(std::pair<const TestId, SplitTest> &Entry) {
    Purpose &Build = Runs[NextRun] = {Entry.first};
    return Entry.second.startNext(*Pool, NextRun++).moveInto(Build.Place);
  }

  /// Each test has a worker of its own. The oldest get the others.
  Error fillWorkers() {
    for (auto &Entry : Split)
      if (!Entry.second.isRunning())
        if (Error Err = startNext(Entry))
          return Err;
    for (auto &Entry : Split)
      while (Runs.size() < slots() && Entry.second.hasMore())
        if (Error Err = startNext(Entry))
          return Err;
    return Error::success();
  }

  std::optional<TestRun> testEndedBy(TestRun Run) {
    auto [Test, Place] = Runs.extract(Run.Id).mapped();
    if (!Test)
      return std::nullopt;
    Run.Id = *Test;
    return Place ? Split.at(*Test).finish(*Place, std::move(Run)) : Run;
  }

  void abandonBuildsOf(TestId Id) {
    Split.erase(Id);
    for (auto &[Run, Owner] : Runs)
      if (Owner.Test == Id) {
        Pool->cancel(Run);
        Owner.Test.reset();
      }
  }

  std::unique_ptr<Workers> Pool;
  std::map<TestId, SplitTest> Split;
  /// What the pool has yet to return, by the ids that it knows.
  std::map<TestId, Purpose> Runs;
  TestId NextRun = 0;
  SmallVector<TestId> Cancelled;
  /// How many have been started, and not yet returned.
  unsigned Tests = 0;
  bool HadIdleWorker = false;
};

} // namespace

std::unique_ptr<Workers>
pma::withParallelBuilds(std::unique_ptr<Workers> Pool) {
  return std::make_unique<ParallelBuilds>(std::move(Pool));
}
