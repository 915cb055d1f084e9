//===- Hearing.cpp - Puts a text to the guards ----------------------------===//

#include "driver/bug/Kind.h"
#include "driver/bug/Privacy.h"
#include "driver/bug/Steps.h"
#include "driver/bug/guards/Guards.h"
#include "driver/test/Schedule.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "runtime/text/Tokens.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

namespace {

/// What a guard makes of the present text.
struct Hearing {
  /// Whether it finds a fault. Unless that shows, the detail says why not.
  Probe Fault;
  /// The choice that has held or objected, or else one that ran the program.
  const Check *Choice = nullptr;
  TestRun Run;
};

} // namespace

/// Whether a sanitizer says that it cannot reserve its terabytes.
static bool isRefusedAddresses(StringRef Log) {
  static const Regex Complaint("failed to allocate|can ?not mmap|ulimit -v",
                               Regex::IgnoreCase);
  return !describeLimits().empty() && Complaint.match(Log);
}

/// The first line of \p Log in which \p G objects, if there is one.
static StringRef objectionIn(const Guard &G, StringRef Log) {
  const Regex Objects(G.Objection);
  for (StringRef Line : split(Log, '\n'))
    if (!G.Objection.empty() && Objects.match(Line))
      return Line;
  return "";
}

/// \p Run is that of the first choice.
static Hearing hear(Bug &B, const Guard &G, TestRun Run) {
  Hearing Best{{Probe::CannotTell, G.Title}};
  // A compiler that rejects the code does so with any linker.
  StringRef Rejecter;
  for (auto [Place, Choice] : enumerate(G.Choices)) {
    if (Choice.What.Command.front() == Rejecter)
      continue;
    if (Place > 0)
      Run = B.Box.evaluate(Choice, B.Files);
    const Observation &Seen = Run.Seen;
    if (Run.passed())
      return {{Probe::Absent, G.Title}, &Choice, Run};
    if (Seen.Run && isRefusedAddresses(Seen.Log))
      return {{Probe::CannotTell, G.Title,
               "it cannot start under the limit on memory that `ulimit` has "
               "set"}};
    // What a compiler says of a program is not what a sanitizer has found.
    if ((Seen.Run || !Choice.compares()) && !objectionIn(G, Seen.Log).empty()) {
      const std::string Excuse = G.Excuse ? G.Excuse(B, Seen.Log) : "";
      return {
          {Excuse.empty() ? Probe::Shows : Probe::CannotTell, G.Title, Excuse},
          &Choice,
          Run};
    }
    if (Seen.Run && !Best.Choice)
      Best = {{Probe::CannotTell, G.Title,
               "its build behaves differently from the good one"},
              &Choice};
    else if (Place == 0)
      Best.Fault.Detail = "it " + cannotTell(Run).Detail + describeLimits();
    if (Seen.Run && G.AsksOnce)
      break;
    if (!errorsIn(Seen.Log).empty())
      Rejecter = Choice.What.Command.front();
  }
  return Best;
}

/// The hearings of \p Guards. One that \p IsAsked refuses cannot tell.
static std::vector<Hearing> hearAll(Bug &B, ArrayRef<Guard> Guards,
                                    function_ref<bool(const Guard &)> IsAsked) {
  // The first choices usually work, so they are tried at once.
  std::vector<Check> Firsts;
  for (const Guard &G : make_filter_range(Guards, IsAsked))
    Firsts.push_back(G.Choices.front());
  const std::vector<TestRun> Runs = B.Box.evaluateAll(Firsts, B.Files);
  auto Next = Runs.begin();
  std::vector<Hearing> Hearings;
  for (const Guard &G : Guards)
    Hearings.push_back(IsAsked(G) ? hear(B, G, *Next++) : Hearing());
  return Hearings;
}

/// What the objecting guard has printed. A sanitizer names places only if it is
/// asked to, which takes long.
static std::string logOfObjection(Bug &B, const Hearing &Heard) {
  static const Regex TestFolder("/[^ ]*/pma-[[:alnum:]]{6}/test/");
  std::string Log = Heard.Run.Seen.Log;
  if (Build Again = Heard.Choice->What; Heard.Choice->compares()) {
    Again.Command.emplace_back("-g");
    Again.Symbolizes = true;
    Log = B.observe(Again).front().Seen.Log;
  }
  while (TestFolder.match(Log))
    Log = TestFolder.sub("", Log);
  return withoutLocalFolders(Log);
}

/// The line of the objection, and if that has no place, the next line that has.
static std::string findingOf(Bug &B, const Guard &G, const Hearing &Heard) {
  const std::string Log = logOfObjection(B, Heard);
  const StringRef Line = objectionIn(G, Log);
  if (Line.empty())
    return withoutLocalFolders(objectionIn(G, Heard.Run.Seen.Log));
  // Frama-C has the message on the next line.
  if (Line.rtrim().ends_with(":"))
    return (Line + StringRef(Line.end()).ltrim().split('\n').first).str();
  const Regex Place("(" + anyOf(B.Names) + "):[0-9]");
  for (StringRef Later : split(Log.c_str() + (Line.data() - Log.data()), '\n'))
    if (Place.match(Later))
      return Later == Line ? Line.str() : (Line + "\n" + Later.trim()).str();
  return Line.str();
}

static void putInForce(Bug &B, const Hearing &Heard) {
  Check &Kept = B.Guards.emplace_back(*Heard.Choice);
  Kept.Cost = Heard.Run.Seconds;
  Kept.Runs = std::min(Kept.Runs, When::AtCheckpoints);
}

/// The first choice that works on a program that does nothing, if any.
static const Check *firstToWork(Bug &B, const Guard &G) {
  if (!G.Choices.front().compares())
    return &G.Choices.front();
  for (const Check &Choice : G.Choices)
    if (B.Box.evaluate({.What = Choice.What}, idleProgram(B)).Seen.Run ==
        Ending())
      return &Choice;
  return nullptr;
}

static void letWait(Bug &B, const Guard &G, const Hearing &Heard) {
  const Check *Best = Heard.Choice ? Heard.Choice : firstToWork(B, G);
  if (!Best)
    return B.leaveOut(G.Title + ": " +
                      (describeLimits().empty() || G.IsHopeless
                           ? "no installed compiler has it for this target"
                           : Heard.Fault.Detail));
  Guard &Later = B.Waiting.emplace_back(G);
  auto First = Later.Choices.begin() + (Best - G.Choices.data());
  std::rotate(Later.Choices.begin(), First, First + 1);
  When &Runs = Later.Choices.front().Runs;
  Runs = G.IsHopeless ? When::OnceSmall : std::max(Runs, When::OnceItHolds);
  if (Heard.Fault.shows() && G.Objecting != Guard::Blemishes)
    B.notice("not checking with " + G.Title +
             " for now: it objects to the original");
}

Error pma::adoptGuards(Bug &B, ArrayRef<Guard> Guards) {
  auto IsAsked = [](const Guard &G) {
    return !G.Choices.empty() && !G.IsHopeless;
  };
  for (auto [G, Heard] : zip(Guards, hearAll(B, Guards, IsAsked)))
    if (G.Choices.empty())
      B.leaveOut(G.Title + ": no installed tool has it");
    else if (Heard.Fault.isAbsent())
      putInForce(B, Heard);
    else if (Heard.Fault.shows() && G.Objecting == Guard::RefusesOriginal)
      return failure(
          "the original has undefined behaviour, so this is probably no "
          "compiler bug. Under " +
          G.Title + ", it reports:\n" +
          StringRef(logOfObjection(B, Heard)).take_front(1500).rtrim());
    else
      letWait(B, G, Heard);
  return Error::success();
}

Error pma::hearGuards(Bug &B) {
  const std::vector<Guard> Guards = std::exchange(B.Waiting, {});
  // A large text would keep an analyzer busy for minutes.
  const bool IsSmall = Tokens(B.Files).count() <= SmallTokens;
  auto IsAsked = [&](const Guard &G) {
    return IsSmall || !G.IsHopeless || G.Choices.front().compares();
  };
  for (auto [G, Heard] : zip(Guards, hearAll(B, Guards, IsAsked)))
    if (!IsAsked(G))
      B.leaveOut(G.Title + ": the result is too large for it");
    else if (Heard.Fault.isAbsent())
      putInForce(B, Heard);
    else if (!Heard.Fault.shows())
      B.leaveOut(G.Title + ": " + Heard.Fault.Detail);
    else
      (G.Objecting == Guard::Blemishes ? B.Blemishes : B.Objections)
          .push_back({Probe::Shows, G.Title, findingOf(B, G, Heard)});
  return Error::success();
}
