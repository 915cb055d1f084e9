#include "driver/reduce/Keeper.h"

using namespace llvm;
using namespace pma;

void Keeper::start(Session &S, Vetting &Checked) {
  Searching = &S;
  Trust = &Checked;
  Shown.follow(S);
  Limits.follow(S);
  Files.started(S.bestTokens());
}

Error Keeper::improved(const Tokens &Best) {
  if (!Deferred || !Deferred->isNeeded())
    return save(Best);
  Deferred->add(Best);
  return Error::success();
}

Error Keeper::save(const Tokens &Best) {
  if (Best.program() == W.contents())
    return Error::success();
  Shown.showChange(Best.program());
  if (Error Err = W.save(Best.program()))
    return Err;
  Trust->remember(Best.program());
  Files.saved(now() - Shown.Start, Searching->Stats.Tests, Best);
  Shown.showSaved(Best.count());
  return Error::success();
}

Expected<std::shared_ptr<const Program>> Keeper::checkpoint(bool IsLast) {
  if (!Deferred || !hasStarted() || !(IsLast || Deferred->isDue()))
    return nullptr;
  const Checkpoints::Outcome Result =
      Deferred->run(Limits.endOfCheckpoints(), IsLast);
  if (Error Err = Result.Sound ? save(Tokens(*Result.Sound)) : Error::success();
      Err || (Err = Deferred->takeError()))
    return Err;
  // The result is put to all guards anyway.
  if (!IsLast || !Result.Broken.empty())
    Deferred->goOnFrom(W.contents());
  if (Result.Broken.empty())
    return nullptr;
  Shown.Screen.notice("going back to " + Twine(Tokens(W.contents()).count()) +
                      " tokens, since this was no longer so: " + Result.Broken);
  return std::make_shared<const Program>(W.contents());
}

void Keeper::decided(const Trial &T, Verdict V, Basis B, const TestRun *Run) {
  // The empty file, which checks the test, is no candidate.
  if (!hasStarted() && !T.Units)
    return;
  if (Run)
    Shown.tested(T.Kind, *Run);
  Files.decided(now() - Shown.Start, T, V, B, Run);
}

void Keeper::waiting(size_t InFlight) {
  if (hasStarted())
    Shown.refresh(InFlight);
}
