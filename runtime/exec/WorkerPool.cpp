//===- WorkerPool.cpp - Tests on resident worker processes ----------------===//
//
// Tests wait in one queue for whichever worker is free. So a remote worker may
// come late or never, and the test of one that is lost goes to another.
//
//===----------------------------------------------------------------------===//

#include "runtime/exec/Protocol.h"
#include "runtime/support/Clock.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include <cmath>
#include <deque>
#include <sys/socket.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

namespace {

class WorkerPool final : public Workers {
public:
  WorkerPool(std::vector<std::string> Command, TestSetup Setup, unsigned Count)
      : Command(std::move(Command)), Setup(std::move(Setup)), Slots(Count) {}

  ~WorkerPool() override {
    // All clean up at once, before each is waited for.
    for (Slot &S : Slots)
      if (S.Worker && S.IsReady)
        shutdown(S.Worker->channel(), SHUT_RDWR);
      else if (S.Worker)
        S.Worker->terminate();
  }

  unsigned slots() const override {
    if (!Setup.IsRemote)
      return Slots.size();
    return std::max<unsigned>(1, count_if(Slots, std::mem_fn(&Slot::IsReady)));
  }

  Error start(TestId Id, std::shared_ptr<const Program> Candidate,
              TestRequest Request) override {
    Waiting.push_back({Id, std::move(Candidate), std::move(Request)});
    return dispatch();
  }

  void cancel(TestId Id) override {
    auto Queued = find_if(Waiting, [&](const Job &J) { return J.Id == Id; });
    if (Queued != Waiting.end()) {
      Waiting.erase(Queued);
      Withdrawn.push_back(Id);
    }
    for (Slot &S : Slots)
      if (S.Running && S.Running->Id == Id)
        sendMessage(S.Worker->channel(), Order{Id, /*Cancel=*/true, {}, {}});
  }

  Expected<std::optional<TestRun>> wait(double Seconds) override {
    if (!Withdrawn.empty())
      return TestRun{Withdrawn.pop_back_val(), TestRun::Cancelled};
    std::vector<int> Channels;
    for (Slot &S : Slots)
      Channels.push_back(S.Worker ? S.Worker->channel() : -1);
    std::optional<TestRun> Run;
    auto IsSilent = [](const Slot &S) {
      return S.Running && now() > S.Deadline;
    };
    if (std::optional<size_t> Ready = waitForInput(Channels, Seconds)) {
      if (Error Err = hear(Slots[*Ready], Run))
        return Err;
    } else if (auto Silent = find_if(Slots, IsSilent); Silent != Slots.end()) {
      if (Error Err = lose(*Silent))
        return Err;
    }
    if (Error Err = dispatch())
      return Err;
    return Run;
  }

private:
  static constexpr unsigned MaxLosses = 3;

  struct Job {
    TestId Id = 0;
    std::shared_ptr<const Program> Candidate;
    TestRequest Request;
    unsigned Losses = 0;
  };
  struct Slot {
    std::unique_ptr<Helper> Worker;
    bool IsReady = false;
    std::optional<Job> Running;
    /// A remote worker that has not answered by then is given up.
    double Deadline = 0;
    unsigned FailedStarts = 0;
  };

  Error hear(Slot &S, std::optional<TestRun> &Run) {
    TestRun Message;
    if (!receiveMessage(S.Worker->channel(), Message))
      return lose(S);
    S.IsReady = true;
    S.FailedStarts = 0;
    if (std::exchange(S.Running, std::nullopt))
      Run = std::move(Message);
    return Error::success();
  }

  Error lose(Slot &S) {
    S.FailedStarts += !std::exchange(S.IsReady, false);
    S.Worker->terminate();
    S.Worker.reset();
    std::optional<Job> Lost = std::exchange(S.Running, std::nullopt);
    if (Lost && ++Lost->Losses > MaxLosses)
      return failure("the worker '" + Command.front() +
                     "' keeps dying; does the test kill its parent?");
    if (Lost)
      Waiting.push_front(std::move(*Lost));
    if (all_of(Slots,
               [](const Slot &S) { return S.FailedStarts >= MaxLosses; }))
      return failure("no worker can be started on the cluster");
    return Error::success();
  }

  /// A worker that has died is noticed by wait.
  Error dispatch() {
    constexpr double Grace = 60;
    for (Slot &S : Slots) {
      // Remote workers take long to come, so all are asked for at once.
      if (!S.Worker && S.FailedStarts < MaxLosses &&
          (Setup.IsRemote || !Waiting.empty())) {
        if (Error Err =
                Helper::start(Command, Setup.IsRemote ? STDERR_FILENO : -1)
                    .moveInto(S.Worker))
          return Err;
        sendMessage(S.Worker->channel(), Setup);
        S.IsReady = !Setup.IsRemote;
      }
      if (!S.IsReady || S.Running || Waiting.empty())
        continue;
      const Job &J = S.Running.emplace(std::move(Waiting.front()));
      Waiting.pop_front();
      S.Deadline =
          Setup.IsRemote ? now() + J.Request.Seconds + Grace : HUGE_VAL;
      Order O{J.Id, /*Cancel=*/false, J.Request, {}};
      for (Span File : J.Candidate->files())
        O.Files.push_back(J.Candidate->text(File).str());
      sendMessage(S.Worker->channel(), O);
    }
    return Error::success();
  }

  std::vector<std::string> Command;
  TestSetup Setup;
  std::vector<Slot> Slots;
  std::deque<Job> Waiting;
  /// Tests that were cancelled before any worker had them.
  SmallVector<TestId> Withdrawn;
};

} // namespace

std::unique_ptr<Workers>
pma::makeWorkerPool(std::vector<std::string> WorkerCommand, TestSetup Setup,
                    unsigned Slots) {
  return std::make_unique<WorkerPool>(std::move(WorkerCommand),
                                      std::move(Setup), Slots);
}
