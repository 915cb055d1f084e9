#include "driver/bug/steps/Forms.h"
#include "driver/support/Files.h"
#include "runtime/recipe/Launchers.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Process.h"

using namespace llvm;
using namespace pma;

static Words compilerInItsFolder(const GivenCommand &Given) {
  Words Compiler = launcherIn(Given.Folder);
  append_range(Compiler, Given.Portable.Compiler);
  return Compiler;
}

/// The -cc1 command that clang-cl would run, whose flags we know.
static Expected<GivenCommand> frontEndOf(Bug &B, const GivenCommand &Given) {
  Build Question{compilerInItsFolder(Given)};
  Question.Command.emplace_back("-###");
  append_range(Question.Command, Given.Original);
  Observation Answer = B.observe(Question).front().Seen;
  for (StringRef Line : split(Answer.Log, '\n'))
    if (Line.contains("\"-cc1\""))
      return GivenCommand::parse(splitWords(Line), Given.Folder);
  return failure("clang-cl compiles nothing: " +
                 describe(Answer.Compile, Answer.Log));
}

/// Puts a file with the same text in the place of the standard input.
static Error storeInput(Bug &B, GivenCommand &Given) {
  if (!is_contained(Given.Portable.Sources, StandardInput))
    return Error::success();
  if (sys::Process::StandardInIsUserInput())
    return failure("the command reads its source from the standard input; "
                   "pipe that into pma-reduce");
  if (Error Err = readStandardInput().moveInto(B.Input))
    return Err;
  keepAsPrivateAs("/dev/stdin");
  SmallString<128> Path;
  if (std::error_code Failed = sys::fs::createTemporaryFile(
          "stdin", Given.Portable.isCXX() ? "cpp" : "c", Path))
    return failure("cannot store the standard input", Failed);
  B.InputRemover.setFile(Path);
  for (CompileCommand *Command : {&Given.Portable, &Given.Verbatim}) {
    std::replace(Command->Sources.begin(), Command->Sources.end(),
                 StandardInput.str(), Path.str().str());
    // Such a source finds its headers in the current folder.
    Command->Flags.push_back({"-iquote", Given.Folder});
  }
  return writeFile(Path, *B.Input, 0600);
}

Expected<Forms> pma::formsOf(Bug &B, GivenCommand Given) {
  if (Given.IsClangCL)
    if (Error Err = frontEndOf(B, Given).moveInto(Given))
      return Err;
  if (Error Err = storeInput(B, Given))
    return Err;
  CompileCommand Command = Given.Portable;
  Forms F{Given.Verbatim};
  if (Command.isTool()) {
    F.AsGiven.Compiler = compilerInItsFolder(Given);
    F.Choices = {Command, F.AsGiven};
    F.Choices.back().Sources = Command.Sources;
    return F;
  }
  auto Add = [&] {
    placeOutput(Command);
    if (F.Choices.empty() || F.Choices.back().words() != Command.words())
      F.Choices.push_back(Command);
  };
  // Several sources are linked, since the crash may come only then.
  bool MustLink = Command.Sources.size() > 1 ||
                  any_of(Command.flagWords(), [](StringRef Flag) {
                    return Flag.starts_with("-flto");
                  });
  auto ActionFor = [&](const std::string &Stage) {
    return Command.isCC1() ? Words{"-o", Finding::OutputFile}
           : isGCCFrontEnd(Command.program())
               ? Words{"-quiet", "-o", Finding::OutputFile}
           : Stage == "-fsyntax-only" ? Words{Stage}
           : Stage.empty() || MustLink
               ? Finding::LinkAction
               : Words{Stage, "-o", Finding::OutputFile};
  };
  Command.Action = ActionFor(
      Given.Stage.empty() || Given.Stage == "-E" ? "-c" : Given.Stage);
  Add();
  if (Given.Stage.empty())
    Command.Action = ActionFor("");
  Add();
  append_range(Command.Flags, Given.Writers);
  Add();

  F.AsGiven.Compiler = compilerInItsFolder(Given);
  F.AsGiven.Action = ActionFor(Given.Stage);
  append_range(F.AsGiven.Flags, Given.Writers);
  Command.Compiler = F.AsGiven.Compiler;
  Command.Flags = F.AsGiven.Flags;
  Add();
  return F;
}
