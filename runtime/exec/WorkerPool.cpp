//===- WorkerPool.cpp - Tests on resident worker processes ----------------===//

#include "runtime/exec/Protocol.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include <sys/socket.h>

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
      if (S.Worker)
        shutdown(S.Worker->channel(), SHUT_RDWR);
  }

  unsigned slots() const override { return Slots.size(); }

  Error start(TestId Id, std::shared_ptr<const Program> Candidate,
              TestRequest Request) override {
    Slot &S = *find_if(Slots, [](const Slot &S) { return !S.Candidate; });
    S.Id = Id;
    S.Candidate = std::move(Candidate);
    S.Request = std::move(Request);
    S.Losses = 0;
    return dispatch(S);
  }

  void cancel(TestId Id) override {
    for (Slot &S : Slots)
      if (S.Candidate && S.Id == Id)
        sendMessage(S.Worker->channel(), Order{Id, /*Cancel=*/true, {}, {}});
  }

  Expected<std::optional<TestRun>> wait(double Seconds) override {
    std::vector<int> Channels;
    for (Slot &S : Slots)
      Channels.push_back(S.Candidate ? S.Worker->channel() : -1);
    std::optional<size_t> Ready = waitForInput(Channels, Seconds);
    if (!Ready)
      return std::nullopt;
    Slot &S = Slots[*Ready];
    if (TestRun Run; receiveMessage(S.Worker->channel(), Run)) {
      S.Candidate.reset();
      return Run;
    }
    S.Worker.reset();
    if (++S.Losses > MaxLosses) {
      S.Candidate.reset();
      return failure("the worker '" + Command.front() +
                     "' keeps dying; does the test kill its parent?");
    }
    if (Error Err = dispatch(S))
      return Err;
    return std::nullopt;
  }

private:
  static constexpr unsigned MaxLosses = 3;

  struct Slot {
    std::unique_ptr<Helper> Worker;
    /// Set while a test runs.
    std::shared_ptr<const Program> Candidate;
    TestId Id = 0;
    TestRequest Request;
    unsigned Losses = 0;
  };

  /// A worker that has died is noticed by wait, which tries again.
  Error dispatch(Slot &S) {
    if (!S.Worker) {
      if (Error Err = Helper::start(Command).moveInto(S.Worker)) {
        S.Candidate.reset();
        return Err;
      }
      sendMessage(S.Worker->channel(), Setup);
    }
    Order O{S.Id, /*Cancel=*/false, S.Request, {}};
    for (Span File : S.Candidate->files())
      O.Files.push_back(S.Candidate->text(File).str());
    sendMessage(S.Worker->channel(), O);
    return Error::success();
  }

  std::vector<std::string> Command;
  TestSetup Setup;
  std::vector<Slot> Slots;
};

} // namespace

std::unique_ptr<Workers>
pma::makeWorkerPool(std::vector<std::string> WorkerCommand, TestSetup Setup,
                    unsigned Slots) {
  return std::make_unique<WorkerPool>(std::move(WorkerCommand),
                                      std::move(Setup), Slots);
}
