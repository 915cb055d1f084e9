#include "driver/bug/steps/Observe.h"
#include "driver/bug/Steps.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

static Error observe(Bug &B, const GivenCommand &Given, Learner Learn) {
  Expected<Forms> F = formsOf(B, Given);
  if (!F)
    return F.takeError();
  B.Command = F->Choices.front();
  if (B.Command.Sources.empty()) {
    // pma-cc is to tell of a crash even so, such as that of a linker.
    if (B.C.SaveCase && any_of(F->AsGiven.Flags, [](const Words &Flag) {
          return !Flag.front().starts_with("-");
        }))
      lookForCrash(B, *F);
    return failure("the command names no C or C++ source file");
  }
  if (Error Err = checkInputs(B.Command.Sources))
    return Err;
  // The file that holds the standard input is private in any case.
  if (!B.Input)
    for_each(B.Command.Sources, keepAsPrivateAs);
  if (Error Err = Learn(B, *F))
    return Err;
  if (B.Command.Compiler != Given.Portable.Compiler &&
      B.Command.Compiler == F->AsGiven.Compiler)
    B.notice("the bug shows only when the compiler runs in '" + Given.Folder +
             "', so the test runs it there");
  return Error::success();
}

Error pma::observeCommand(Bug &B, const Words &Given, Learner Learn) {
  Expected<std::vector<GivenCommand>> Commands = readCommands(Given);
  if (!Commands)
    return Commands.takeError();
  Words Reasons;
  for (const GivenCommand &Command : *Commands) {
    Error Err = observe(B, Command, Learn);
    if (!Err)
      return B.Box.explain();
    Reasons.push_back(toString(std::move(Err)));
  }
  return B.Box.explain(failure(
      (Reasons.size() > 1 ? "none of the source's " + utostr(Reasons.size()) +
                                " entries shows a bug. Of the first: "
                          : "") +
      Reasons.front()));
}

Error pma::observeGoodAndBad(Bug &B, Learner Learn) {
  auto WithFile = [&](StringRef Command) {
    const std::string &File = B.C.Files.front();
    Words Line = splitWords(Command);
    if (!Line.empty())
      Line.push_back(File.starts_with("-") ? "./" + File : File);
    return Line;
  };
  if (Error Err = readCommand(WithFile(*B.C.Good)).moveInto(B.Good))
    return Err;
  return observeCommand(B, WithFile(*B.C.Bad), [&](Bug &, const Forms &F) {
    if (B.Command.Sources.size() > 1 || B.Good->Sources != B.Command.Sources)
      return failure("give one C or C++ source as FILE, and leave it out of "
                     "--good and --bad");
    return Learn(B, F);
  });
}

Error pma::dropSpareSources(Bug &B) {
  for (const std::string &Source : Words(B.Command.Sources)) {
    CompileCommand Alone = B.Command;
    Alone.Sources = {Source};
    if (B.Command.Sources.size() > 1)
      B.adoptIfItShows(Alone);
  }
  return Error::success();
}
