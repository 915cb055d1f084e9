#include "driver/bug/Bug.h"
#include "driver/bug/Kind.h"
#include "driver/output/Console.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

Build pma::compileOf(CompileCommand Command) {
  Words Flag{"-fno-crash-diagnostics"};
  if (isClang(Command.program()) && !Command.isCC1() && !Command.isTool() &&
      !is_contained(Command.Flags, Flag))
    Command.Flags.push_back(Flag);
  return {Command.words()};
}

CompileCommand pma::withFlags(CompileCommand Command, const Words &Flags) {
  if (!Flags.empty())
    Command.Flags.push_back(Flags);
  return Command;
}

CompileCommand pma::withoutWarnings(CompileCommand Command) {
  if (Words Quick{"-w", "-Wfatal-errors"}; !is_contained(Command.Flags, Quick))
    Command.Flags.push_back(Quick);
  return Command;
}

CompileCommand pma::forDriver(CompileCommand Command) {
  if (isGCCFrontEnd(Command.program()))
    std::replace(Command.Action.begin(), Command.Action.end(),
                 std::string("-quiet"), std::string("-S"));
  return Command;
}

void pma::placeOutput(CompileCommand &Command) {
  static const Regex WritesNothing(
      "^-(O|std=|W[^apl]|W[apl][^,]|w$|[IDUix]|m[^l]|-?target|triple|fno-"
      "|g[0-3]?$|pedantic|emit-(obj|llvm)|S$|fsyntax-only|fchecking|fPI|fpi"
      "|fdisable-)");
  auto Place = find(Command.Action, "-o");
  if (Place == Command.Action.end() || Command.Action == Finding::LinkAction ||
      Place[1] == "-")
    return;
  Place[1] = all_of(Command.Flags,
                    [](const Words &Flag) {
                      return WritesNothing.match(Flag.front()) ||
                             isDialectFlag(Flag.front());
                    })
                 ? "/dev/null"
                 : Finding::OutputFile;
}

Program pma::idleProgram(const Bug &B) {
  Program Idle("int main(void) { return 0; }\n");
  while (Idle.files().size() < B.Names.size())
    Idle.addFile("");
  return Idle;
}

std::string pma::describeProgram(const Observation &Seen) {
  return Seen.Run ? describe(*Seen.Run, Seen.Output)
         : Seen.Compile.How == Ending::TimedOut ? "the compiler times out"
         : Seen.Compile.How == Ending::OutOfMemory
             ? "the compiler takes more memory than --memory-limit allows"
             : "it does not compile";
}

bool pma::needsPlugin(const CompileCommand &Command) {
  return any_of(Command.Flags, [](const Words &Flag) {
    return ownerOf(Flag) == FlagOwner::Plugin;
  });
}

std::string pma::nameOfProgram(const CompileCommand &Command) {
  return sys::path::filename(Command.program()).str();
}

Check Bug::symptomOf(const CompileCommand &Variant) const {
  Check Same = Symptom;
  Same.What.Command = compileOf(Variant).Command;
  return Same;
}

Check Bug::trialOf(const CompileCommand &Variant) const {
  Check Trial = symptomOf(Variant);
  // The signature may also be an echo of the code.
  if (StopsEarly && Symptom.Wants == Expect::Crashes &&
      C.Search.uses(Mechanism::EarlyStop) &&
      !shows(Files.text(), Symptom.Texts))
    Trial.What.Quick.StopAt = Symptom.Texts;
  return Trial;
}

void Bug::adopt(const CompileCommand &Variant, const TestRun &Run) {
  Symptom = symptomOf(Variant);
  Command = Variant;
  Seconds = Run.Seconds;
  Output = Run.Seen.Log;
}

bool Bug::adoptIfItShows(const CompileCommand &Variant) {
  TestRun Run = Box.evaluate(trialOf(Variant), Files);
  if (Run.passed())
    adopt(Variant, Run);
  return Run.passed();
}

void Bug::quickenSymptom() {
  const CompileCommand Quiet = withoutWarnings(Command);
  Check Quick = symptomOf(Quiet);
  if (!Guards.empty() && Symptom.Wants == Expect::Crashes &&
      Quick.What.Command != Symptom.What.Command &&
      Box.evaluate(trialOf(Quiet), Files).passed())
    Symptom = Quick;
}

std::vector<Check> Bug::checks() const {
  std::vector<Check> All{Symptom};
  append_range(All, Guards);
  return All;
}

Build Bug::runOf(CompileCommand Maker, StringRef Name, double Limit) const {
  constexpr double SanitizerSlowdown = 5;
  bool IsSanitized = any_of(Maker.flagWords(), [](StringRef Flag) {
    return Flag.starts_with("-fsanitize=");
  });
  Maker.Action = {"-o", Name.str()};
  return {.Command = Maker.words(),
          .Name = Name.str(),
          .RunSeconds = Limit * (IsSanitized ? SanitizerSlowdown : 1),
          .ReservesMemory = IsSanitized || !Wrapper.empty(),
          .Launcher = Wrapper,
          .May = C.May};
}

Build Bug::badBuildOf(CompileCommand Variant) const {
  Build Same = Symptom.What;
  Same.Command = runOf(std::move(Variant), Same.Name, 0).Command;
  return Same;
}

std::vector<TestRun> Bug::observe(ArrayRef<Build> Builds) {
  std::vector<Check> Checks;
  for (const Build &What : Builds)
    Checks.push_back({.What = What});
  return Box.evaluateAll(Checks, Files);
}

std::vector<Probe> Bug::probeWith(ArrayRef<Words> FlagLists) {
  std::vector<Check> Checks;
  for (const Words &Flags : FlagLists)
    Checks.push_back(Is->probeOf(*this, withFlags(Command, Flags)));
  std::vector<Probe> Answers;
  for (auto [Flags, Run] : zip(FlagLists, Box.evaluateAll(Checks, Files))) {
    Answers.push_back(Is->read(*this, Run));
    Answers.back().Subject = "The compile with " + quoteAll(Flags);
  }
  return Answers;
}

double Bug::patience() const { return Is->patience(*this); }

SaveAndRestore<double> Bug::takeShareOfRun() {
  constexpr double Share = 0.2, MostWaits = 2, LeastTests = 2;
  return {Box.GiveUpAt,
          now() + std::max(LeastTests * Seconds,
                           std::min(Share * C.TimeLimit,
                                    MostWaits * patienceFor(Seconds)))};
}

void Bug::notice(const Twine &Message) const {
  if (!Box.HasStoppedRun)
    Console().notice(Message);
}

void Bug::leaveOut(const Twine &GuardAndReason) {
  Unchecked.push_back(GuardAndReason.str());
  notice("not checking with " + GuardAndReason);
}

std::string Bug::nameFor(StringRef Stem) const {
  return (Stem + sys::path::extension(Names.front())).str();
}
