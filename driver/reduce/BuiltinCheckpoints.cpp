#include "driver/reduce/BuiltinCheckpoints.h"
#include "runtime/support/Process.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace pma;

bool BuiltinCheckpoints::isNeeded() const {
  return !Chain.empty() || !Checks.provisional().empty() ||
         !Checks.waiting().empty();
}

void BuiltinCheckpoints::add(const Tokens &Provisional) {
  Chain.push_back(Provisional.program());
  LastTokens = Provisional.count();
}

double BuiltinCheckpoints::seconds() const {
  double Sum = 0;
  for (size_t I : Checks.provisional())
    Sum += Checks[I].Cost;
  return Seconds.value_or(Sum);
}

bool BuiltinCheckpoints::isDue() const {
  // The first comes soon, since the first steps are the largest. Later ones
  // take a tenth of the time; or up to a third, if to go back would undo many
  // steps.
  constexpr double Spacing = 9, LeastSpacing = 2, LongSeconds = 60;
  constexpr size_t FirstChain = 8, LongChain = 24, MostBytes = 64 << 20;
  if (Chain.empty())
    return false;
  if (Checks.provisional().empty() ||
      Chain.size() * Chain.front().bytes() > MostBytes ||
      (LastTokens <= std::min(NextTrial, SmallTokens) &&
       !Checks.waiting(LastTokens).empty()))
    return true;
  bool IsLong = Chain.size() >= (Seconds ? LongChain : FirstChain);
  if (CountsSteps || (IsLong && !Seconds))
    return IsLong;
  return now() - LastEnd >=
         std::min((IsLong ? LeastSpacing : Spacing) * seconds(),
                  seconds() + LongSeconds);
}

std::optional<BuiltinCheckpoints::Places>
BuiltinCheckpoints::failuresOn(const Program &Text, Places Among) {
  // With the slowest first, the workers end together.
  stable_sort(Among, [&](size_t A, size_t B) {
    return !CountsSteps && Checks[A].Cost > Checks[B].Cost;
  });
  std::vector<Check> Plain;
  for (size_t I : Among)
    Plain.push_back(Checks.plain(I));
  std::vector<TestRun> Runs = Box.evaluateAll(Plain, Text);
  if (std::exchange(Box.HasStoppedRun, false) || errorToBool(Box.explain()))
    return std::nullopt;
  Places Failed;
  for (auto [I, Run] : zip(Among, Runs))
    if (Run.passed())
      Checks.timed(I, Run.Seconds);
    else
      Failed.push_back(I);
  return Failed;
}

std::optional<BuiltinCheckpoints::Places>
BuiltinCheckpoints::bisect(Places Failed) {
  size_t Low = 0, High = Chain.size() - 1;
  while (Low < High) {
    size_t Middle = (Low + High) / 2;
    std::optional<Places> There = failuresOn(Chain[Middle], Failed);
    if (!There)
      return std::nullopt;
    if (There->empty())
      Low = Middle + 1;
    else
      std::tie(High, Failed) = std::pair(Middle, *There);
  }
  Chain.resize(High);
  return Failed;
}

Checkpoints::Outcome BuiltinCheckpoints::run(double Deadline, bool) {
  Box.Deadline = Deadline;
  Outcome Result;
  const Places Due = Checks.provisional();
  while (!Chain.empty() && !Result.Sound) {
    double Start = now();
    std::optional<Places> Failed = failuresOn(Chain.back(), Due);
    Seconds = now() - Start;
    if (Failed && Failed->empty()) {
      Result.Sound = std::move(Chain.back());
    } else if (Failed && (Failed = bisect(*Failed))) {
      for (size_t I : *Failed)
        Checks.failedAtCheckpoint(I);
      Result.Broken = Checks[Failed->front()].Sentence;
    } else {
      break;
    }
  }
  Chain.clear();
  LastEnd = now();
  return Result;
}

Error BuiltinCheckpoints::takeError() {
  return interruptingSignal() ? Error::success() : Box.explain();
}

void BuiltinCheckpoints::goOnFrom(const Program &Saved) {
  if (Checks.waiting().empty())
    return;
  const uint32_t Size = Tokens(Saved).count();
  if (Size > NextTrial)
    return;
  NextTrial = Size > SmallTokens ? std::max(Size / 2, SmallTokens) : Size / 2;
  // The search waits meanwhile, and would wait as long at each checkpoint.
  constexpr double LeastSeconds = 0.5;
  if (Size <= SmallTokens)
    Patience *= 2;
  SaveAndRestore Deadline(Box.Deadline);
  if (!CountsSteps)
    Box.Deadline = std::min(
        Box.Deadline, now() + Patience * std::max(LeastSeconds, seconds()));
  for (size_t I : Checks.waiting(Size))
    if (failuresOn(Saved, {I}) == Places())
      Checks.bringIntoForce(I);
}
