//===- Carve.cpp - Finds the first call that goes wrong -------------------===//

#include "driver/bug/leaps/Leaps.h"
#include "runtime/coverage/Probes.h"
#include "runtime/units/LoggedInputs.h"
#include <csignal>
#include <deque>

using namespace llvm;
using namespace pma;

/// The first call of each function that has another result in \p Bad than in
/// \p Good, for the same inputs; each with the right result.
static std::vector<LoggedCall> wrongCalls(StringRef Good, StringRef Bad) {
  constexpr size_t Most = 3;
  std::map<std::pair<size_t, Words>, std::set<std::string>> Right;
  for (const LoggedCall &Call : readCalls(Good))
    Right[{Call.Probe, Call.Inputs}].insert(Call.Result);
  std::vector<LoggedCall> Wrong;
  std::set<size_t> Functions;
  for (const LoggedCall &Call : readCalls(Bad)) {
    // With several results, the function has inputs that were not logged.
    const std::set<std::string> &Results = Right[{Call.Probe, Call.Inputs}];
    if (Results.size() == 1 && !Results.contains(Call.Result) &&
        Wrong.size() < Most && Functions.insert(Call.Probe).second)
      Wrong.push_back({Call.Probe, Call.Inputs, *Results.begin()});
  }
  return Wrong;
}

/// The same for functions that take pointers. What was logged behind those ends
/// in garbage, which differs between the builds. So a call is compared with the
/// one of the same number, and gets the inputs that it had in \p Good.
static std::vector<LoggedCall> wrongCallsWithPointers(StringRef Good,
                                                      StringRef Bad) {
  constexpr size_t Most = 2;
  std::map<size_t, std::deque<LoggedCall>> Right;
  for (LoggedCall &Call : readCalls(Good))
    if (Call.Inputs.size() >= ElementsPerPointer)
      Right[Call.Probe].push_back(std::move(Call));
  std::vector<LoggedCall> Wrong;
  for (const LoggedCall &Call : readCalls(Bad)) {
    std::deque<LoggedCall> &Same = Right[Call.Probe];
    if (Same.empty() || Wrong.size() == Most)
      continue;
    if (Same.front().Result == Call.Result) {
      Same.pop_front();
    } else {
      Wrong.push_back(Same.front());
      Same.clear();
    }
  }
  return Wrong;
}

/// How a program can go wrong as the original does, if not by its output.
static StringRef failureLike(const Check &Symptom) {
  if (Symptom.Wants == Expect::OtherStatus)
    return "return 1;";
  return Symptom.Abnormal == Ending{Ending::Signalled, SIGABRT}
             ? "__builtin_abort();"
             : "";
}

std::vector<Trial> pma::carvedCalls(Bug &B, const Program &P,
                                    FrontEnd &Parser) {
  StringRef Failure = failureLike(B.Symptom);
  if (!B.C.Search.Passes[size_t(Pass::Carve)] ||
      (B.Symptom.Wants != Expect::OtherOutput && Failure.empty()))
    return {};
  UnitList Probes =
      Parser.analyze(Tokens(P), PassSet().set(size_t(Pass::Carve)), {}).Units;
  if (Probes.empty())
    return {};
  std::vector<TestRequest> Requests;
  for (const Build &What : {B.Symptom.Reference, B.Symptom.What})
    Requests.push_back({.WantsProfile = true, .Checks = {{.What = What}}});
  std::vector<TestRun> Runs = B.Box.runAll(Requests, instrument(P, Probes));
  if (!Runs[0].passed())
    B.notice("going on without carving, since the instrumented files do not "
             "compile");
  std::vector<Trial> Trials;
  std::vector<LoggedCall> Wrong = wrongCalls(Runs[0].Profile, Runs[1].Profile);
  append_range(Wrong, wrongCallsWithPointers(Runs[0].Profile, Runs[1].Profile));
  for (const LoggedCall &Call : Wrong) {
    if (Call.Probe >= Probes.size())
      continue;
    Edit NewMain = withInputs(Probes[Call.Probe], Call);
    std::optional<Program> Text = splice(P, {&NewMain});
    if (B.Symptom.Wants != Expect::OtherOutput)
      Text = checkingItself(*Text, Call.Result + "\n", Failure);
    if (Text)
      Trials.push_back(
          {std::make_shared<Program>(*Text), Pass::Carve, /*Units=*/1});
  }
  return Trials;
}
