#include "driver/builtin/Builds.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

std::string Behaviour::describe() const {
  std::string Ending =
      !Status                 ? "it does not compile"
      : *Status == HangStatus ? "it hangs"
      : *Status > 128
          ? "it is killed by signal " + std::to_string(*Status - 128)
          : "it exits with " + std::to_string(*Status);
  return Ending + (Output.empty()
                       ? ""
                       : " and prints:\n" +
                             StringRef(Output).take_back(1500).rtrim().str());
}

std::string Builds::scriptOf(const CompileCommand &Command, bool Timed) const {
  return What.scriptWith(
      buildAndRun("it", Command) +
      "; touch it.status it.out; cat it.status; printf '\\0'; head -c 4000 "
      "it.log | tr -d '\\0'; printf '\\0'; " +
      (Timed ? "start=$(date +%s%N); [ \"$status\" = 124 ] || (run_plain it "
               "true); echo $(($(date +%s%N) - start)); "
             : "") +
      "printf '\\0'; cat it.out");
}

static Behaviour behaviourIn(const TestRun &Run) {
  SmallVector<StringRef, 4> Parts;
  StringRef(Run.Output).split(Parts, '\0', 3);
  Parts.resize(4);
  Behaviour B{std::nullopt, Parts[3].str(), Parts[1].str(), Run.Seconds};
  if (int Code = 0; to_integer(Parts[0].trim(), Code))
    B.Status = Code;
  if (double Nanoseconds = 0; to_float(Parts[2].trim(), Nanoseconds))
    B.RunSeconds = Nanoseconds / 1e9;
  return B;
}

void Builds::prepare(ArrayRef<CompileCommand> Commands) {
  Words Scripts;
  std::vector<Behaviour *> New;
  for (const CompileCommand &Command : Commands)
    if (auto [Entry, IsNew] = Seen.try_emplace(Command.words()); IsNew) {
      Scripts.push_back(scriptOf(Command));
      New.push_back(&Entry->second);
    }
  for (auto [Result, Run] : zip(New, Box.runAll(Scripts, Files)))
    *Result = behaviourIn(Run);
}

const Behaviour &Builds::of(const CompileCommand &Command) {
  prepare(Command);
  return Seen[Command.words()];
}

std::pair<Behaviour, Behaviour> Builds::twice(const CompileCommand &Command) {
  std::vector<TestRun> Runs = Box.runAll(
      Words{scriptOf(Command, /*Timed=*/true), scriptOf(Command)}, Files);
  return {behaviourIn(Runs[0]), behaviourIn(Runs[1])};
}

Behaviour Builds::symbolized(CompileCommand Command) {
  Command.Flags.push_back({"-g"});
  return behaviourIn(Box.run("SYMBOLIZE=1\n" + scriptOf(Command), Files));
}
