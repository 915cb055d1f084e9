//===- Identify.cpp - Which compiler, and for which target ----------------===//

#include "driver/bug/Bug.h"
#include "driver/bug/steps/Privacy.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

static builtin::Build questionFor(const CompileCommand &Command) {
  if (isGCCFrontEnd(Command.program()))
    return {{Command.program().str(), "-quiet", "-version", "-fsyntax-only",
             "-o", "/dev/null", "/dev/null"}};
  builtin::Build Question{{Command.program().str(), "--version"}};
  // Clang answers for the target that it is given.
  for (const Words &Flag : Command.Flags)
    if (StringRef Name = Flag.front(); Name == "-triple" || Name == "-target")
      Question.Command.push_back("--target=" + Flag.back());
    else if (Name.starts_with("--target=") || Name == "-m32")
      Question.Command.push_back(Name.str());
  return Question;
}

std::vector<Identity> pma::identify(Bug &B, ArrayRef<CompileCommand> Commands) {
  static const Regex OfClang("clang version ([0-9.]*[0-9])"),
      OfGCC("\\) ([0-9]+\\.[0-9]+\\.[0-9]+).*Free Software Foundation"),
      OfFrontEnd("^GNU C[^\n]* version ([0-9.]*[0-9])[^\n]* \\(([^()]+)\\)\n"),
      Target("Target: ([^\n]+)");
  std::vector<builtin::Build> Questions;
  for (const CompileCommand &Command : Commands) {
    Questions.push_back(questionFor(Command));
    Questions.back().Seconds = B.patience();
  }
  std::vector<Identity> Answers;
  for (auto [Command, Run] : zip(Commands, B.observe(Questions))) {
    Identity &Answer = Answers.emplace_back(Identity{Run.Seen.Log});
    SmallVector<StringRef, 3> Parts;
    if (OfFrontEnd.match(Run.Seen.Log, &Parts) &&
        !Answer.Number.tryParse(Parts[1])) {
      Answer.Version = Parts[0];
      Answer.Target = Parts[2];
      continue;
    }
    Answer.IsClang = OfClang.match(Answer.Version, &Parts);
    if ((!Answer.IsClang && !OfGCC.match(Answer.Version, &Parts)) ||
        Answer.Number.tryParse(Parts[1]))
      continue;
    if (Target.match(Answer.Version, &Parts)) {
      Answer.Target = Parts[1];
    } else if (!Answer.IsClang) {
      builtin::Build Machine{{Command.program().str(), "-dumpmachine"}};
      Answer.Target = StringRef(B.observe(Machine).front().Seen.Log).trim();
    }
  }
  return Answers;
}

Error pma::askVersion(Bug &B) {
  B.Compiler = identify(B, B.Command).front();
  B.Compiler.Version = withoutLocalFolders(B.Compiler.Version);
  return Error::success();
}
