#include "driver/reduce/Vetting.h"
#include "driver/test/Sandbox.h"
#include "runtime/search/core/Tester.h"
#include "runtime/support/Errors.h"

using namespace llvm;
using namespace pma;

/// Runs the test on the original. If there is a second worker, \p Other gets
/// that long to have its verdict cached.
std::optional<TestRun> Vetting::examineBeside(Trial Other) {
  if (S.tests().slots() == 1 || !S.Options.uses(Mechanism::HeadStart))
    return S.examine(*S.best());
  TestId Id = S.tests().submit(std::move(Other));
  std::optional<TestRun> Run = S.examine(*S.best());
  S.tests().cancel(Id);
  S.tests().outcomeOf(Id);
  return Run;
}

Error Vetting::checkTest(bool RunsOriginal) {
  // A flaky test gets a second chance; a slow refusal is believed at once.
  constexpr double Quick = 10;
  if (Judge.KnownSeconds)
    S.tests().assumePassed(*Judge.KnownSeconds, Judge.KnownDiagnostics);
  auto Empty = std::make_shared<Program>();
  for (size_t I = 0; I < S.best()->files().size(); ++I)
    Empty->addFile("");
  HasPassed = RunsOriginal;
  std::optional<TestRun> Run =
      RunsOriginal && !Judge.KnownSeconds ? examineBeside({Empty}) : TestRun();
  if (Run && Run->How == TestRun::Exited && !Run->passed() &&
      Run->Seconds < Quick)
    if (Run = S.examine(*S.best()); Run && Run->passed())
      Notice("the test rejected the original once and then accepted it, so it "
             "is flaky");
  if (Run && !Run->passed())
    return Judge.explainRejection(*Run);
  if (Run && S.tests().passes({Empty}))
    return failure(
        "the test accepts an empty file: it is too weak, or it reads "
        "the file by an absolute path instead of from its own folder");
  return S.takeError();
}

void Vetting::remember(const Program &Saved) {
  constexpr size_t MaxTexts = 16, MaxBytes = 16 << 20;
  HasPassed = true;
  Recent.push_back(std::make_shared<Program>(Saved));
  while (Recent.size() > 1 &&
         (Recent.size() > MaxTexts ||
          Recent.size() * Recent.front()->bytes() > MaxBytes))
    Recent.pop_front();
}

Expected<bool> Vetting::checkResult() {
  if (!HasPassed || S.tests().hasPassedTwice(*S.best()))
    return false;
  const std::optional<TestRun> First = S.examine(*S.best());
  if (!First || First->passed())
    return false;
  if (First->How == TestRun::NotStarted)
    return failure(First->Output);
  bool AcceptsAny = false;
  auto Passes = [&](const Program &P) {
    std::optional<TestRun> Run = S.examine(P);
    AcceptsAny |= !Run || Run->passed();
    return !Run || Run->passed();
  };
  // A crash that reads stray memory can make a text pass by luck.
  auto Steady = find_if(reverse(Recent), [&](const auto &P) {
    bool Once = Passes(*P);
    return Once == Passes(*P) ? Once : Passes(*P);
  });
  if (!AcceptsAny)
    return failure(
        "the test no longer accepts the result, or any text that it did "
        "before, so the run has not finished: " +
        (First->FailedCheck ? describe(First->Seen.Compile, First->Seen.Log)
                            : describeRun(*First)) +
        "\nnote: once the test works again, the same command goes on from "
        "here");
  Notice("the test accepted the result once and has now rejected it, so it is "
         "flaky");
  if (S.hasEnded() || Steady == Recent.rend() || Steady == Recent.rbegin())
    return false;
  Notice("going back to the last text that passes steadily; from now on each "
         "must pass twice");
  S.goBack(*Steady);
  S.tests().Confirms = true;
  return true;
}
