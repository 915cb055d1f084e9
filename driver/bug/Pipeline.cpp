#include "driver/bug/Pipeline.h"
#include "driver/bug/Kind.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"

using namespace llvm;
using namespace pma;

static Error observe(Bug &B) { return B.Is->observe(B); }

constexpr Step FirstRun{observe, Step::Fail, "running the command"};
constexpr Step Reduction[] = {
    {claimFolder, Step::Fail, "checking the earlier result"}, {reduceFiles}};
constexpr Step Reporting[] = {
    {listLeftovers},
    {reachVerdict},
    {makeBisectScript, Step::Fail, "", Extra::BisectScript},
    {makePlainReport},
    {writeScript},
    {writeLit},
    {writeDejaGnu},
    {writeAttachments},
    {writeMarkdown}};

static Error take(const Step &Next, Bug &B) {
  Finding Before = Next.Late == Step::Undo ? B : Finding();
  B.Box.Deadline = B.C.lastDeadline();
  Error Err = Next.Run(B);
  if (!std::exchange(B.Box.HasStoppedRun, false))
    return B.Box.explain(std::move(Err));
  consumeError(std::move(Err));
  if (Next.Late == Step::Fail)
    return failure("the time limit came while " + Next.Doing +
                   ", before there was a result; raise --time-limit");
  if (Next.Late == Step::Undo)
    static_cast<Finding &>(B) = std::move(Before);
  B.Unfinished.push_back(Next.Doing.str());
  B.notice("the time limit left no time for " + Next.Doing);
  return B.Box.explain();
}

Expected<Finding> pma::reduceBug(const Config &Given, StringRef Origin) {
  Config C = Given;
  if (Error Err = C.SaveCase ? saveCase(C) : Error::success())
    return Err;
  if (C.SaveCase && !C.ReduceSaved)
    return Finding();
  Bug B(C);
  B.Is = &kindFor(C);
  if (!Origin.empty())
    B.Quotes.emplace_back("In the project", Origin);
  if (Error Err = take(FirstRun, B))
    return Err;
  // The observation may have found a narrower kind.
  std::vector<Step> Steps = B.Is->preparation();
  append_range(Steps, Reduction);
  append_range(Steps, B.Is->examination());
  append_range(Steps, Reporting);
  for (const Step &Next : Steps) {
    if (interruptingSignal())
      return Finding();
    if (!Next.Part || C.wants(*Next.Part))
      if (Error Err = take(Next, B))
        return Err;
  }
  return std::move(B);
}

Error pma::observeCrash(Bug &B) {
  B.Is = &crashKind();
  return observe(B);
}

std::string pma::guiltyPassOfOriginal(const Config &C) {
  Bug B(C);
  B.Is = &wrongCodeKind();
  B.Box.Deadline = C.lastDeadline();
  for (auto Run : {readBuilds, nameFiles, loadProgram, embedInputs,
                   compareBuilds, askVersion, findGuiltyPass})
    if (errorToBool(Run(B)) || B.Box.HasStoppedRun)
      return "";
  return B.Guilty.Name;
}
