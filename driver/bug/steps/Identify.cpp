//===- Identify.cpp - Which compiler, and for which target ----------------===//

#include "driver/bug/Privacy.h"
#include "driver/bug/Steps.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

static Build questionFor(const CompileCommand &Command) {
  if (isGCCFrontEnd(Command.program()))
    return {{Command.program().str(), "-quiet", "-version", "-fsyntax-only",
             "-o", "/dev/null", "/dev/null"}};
  Build Question{{Command.program().str(), "--version"}};
  if (Command.isTool())
    return Question;
  // Clang answers for the target that it is given.
  for (const Words &Flag : Command.Flags)
    if (StringRef Name = Flag.front(); Name == "-triple" || Name == "-target")
      Question.Command.push_back("--target=" + Flag.back());
    else if (Name.starts_with("--target=") || Name == "-m32")
      Question.Command.push_back(Name.str());
  return Question;
}

static Identity identityIn(StringRef Answer) {
  static const Regex OfClang("(clang|LLVM) version ([0-9.]*[0-9])"),
      OfGCC("\\) ([0-9]+\\.[0-9]+\\.[0-9]+).*Free Software Foundation"),
      OfFrontEnd("^GNU C[^\n]* version ([0-9.]*[0-9])[^\n]* \\(([^()]+)\\)\n"),
      Target("(Target|Default target): ([^\n]+)"),
      Checks("\\+assertions|with assertions");
  Identity Found{.Version = Answer.str()};
  SmallVector<StringRef, 3> Parts;
  if (OfFrontEnd.match(Answer, &Parts) && !Found.Number.tryParse(Parts[1]))
    return {Identity::GCC, Parts[0].str(), Found.Number, Parts[2].str()};
  if (OfClang.match(Answer, &Parts) && !Found.Number.tryParse(Parts[2])) {
    Found.Is = Identity::Clang;
    Found.HasChecks = Checks.match(Answer);
  } else if (OfGCC.match(Answer, &Parts) && !Found.Number.tryParse(Parts[1])) {
    Found.Is = Identity::GCC;
    // The other lines are about the warranty.
    Found.Version = Answer.split('\n').first.str();
  }
  if (Target.match(Answer, &Parts))
    Found.Target = Parts[2];
  return Found;
}

/// Adds what only `-v` and `-dumpmachine` tell of the GCC \p Program.
static void askGCC(Bug &B, const std::string &Program, Identity &Known) {
  static const Regex Configured("^Configured with: .*", Regex::Newline),
      Checking("--enable-checking(=([^ ]+))?");
  const std::vector<TestRun> Runs = B.observe(
      {{.Command = {Program, "-dumpmachine"}, .Seconds = B.patience()},
       {.Command = {Program, "-v"}, .Seconds = B.patience()}});
  Known.Target = StringRef(Runs[0].Seen.Log).trim();
  SmallVector<StringRef, 3> Parts;
  if (Configured.match(Runs[1].Seen.Log, &Parts))
    Known.Version += "\n" + Parts[0].str();
  // By default, only the development version checks itself.
  Known.HasChecks = Checking.match(Known.Version, &Parts)
                        ? Parts[2] != "release" && Parts[2] != "no"
                        : StringRef(Known.Version).contains("(experimental)");
}

std::vector<Identity> pma::identify(Bug &B, ArrayRef<CompileCommand> Commands) {
  std::vector<Build> Questions;
  for (const CompileCommand &Command : Commands) {
    Questions.push_back(questionFor(Command));
    Questions.back().Seconds = B.patience();
  }
  std::vector<Identity> Answers;
  for (auto [Command, Run] : zip(Commands, B.observe(Questions))) {
    Identity &Answer = Answers.emplace_back(identityIn(Run.Seen.Log));
    if (Answer.Is == Identity::GCC && Answer.Target.empty())
      askGCC(B, Command.program().str(), Answer);
  }
  return Answers;
}

Error pma::askVersion(Bug &B) {
  B.Compiler = identify(B, B.Command).front();
  B.Compiler.Version = withoutLocalFolders(B.Compiler.Version);
  // A wrapper may not pass the question on, but a crash asks for a report.
  if (StringRef Output = B.Output; B.Compiler.Is == Identity::Unknown)
    B.Compiler.Is =
        Output.contains("PLEASE submit a bug report")  ? Identity::Clang
        : Output.contains("internal compiler error: ") ? Identity::GCC
                                                       : Identity::Unknown;
  return Error::success();
}
