//===- ToolChecks.cpp - The checks that clang-tidy runs -------------------===//

#include "driver/bug/Kind.h"
#include "driver/bug/Steps.h"
#include "driver/bug/steps/Narrow.h"
#include "driver/input/ToolCommand.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

static bool isTidy(const CompileCommand &Command) {
  return Command.isTool() && StringRef(nameOfProgram(Command)).contains("tidy");
}

/// The tool finds its settings beside the source, where the copies are not.
Error pma::nameToolSettings(Bug &B) {
  if (!isTidy(B.Command) || any_of(*B.Command.ToolOptions, [](const Words &O) {
        return isOption(O, "config") || isOption(O, "config-file");
      }))
    return Error::success();
  // Settings that it cannot read are an error only if they are named.
  if (std::optional<std::string> Settings =
          fileAbove(B.Command.Sources.front(), ".clang-tidy")) {
    CompileCommand Named = B.Command;
    Named.ToolOptions->push_back({"--config-file=" + *Settings});
    B.adoptIfItShows(Named);
  }
  return Error::success();
}

static CompileCommand withOnly(CompileCommand Command, const Words &Checks) {
  erase_if(*Command.ToolOptions,
           [](const Words &Option) { return isOption(Option, "checks"); });
  Command.ToolOptions->push_back({"--checks=-*," + join(Checks, ",")});
  return Command;
}

static Words enabledChecks(Bug &B) {
  CompileCommand Question = B.Command;
  Question.ToolOptions->push_back({"--list-checks"});
  const std::string Log = B.observe(compileOf(Question)).front().Seen.Log;
  Words Checks;
  for (StringRef Line : split(StringRef(Log).split("checks:").second, '\n'))
    if (Line.starts_with(" "))
      Checks.push_back(Line.trim().str());
  return Checks;
}

/// With one check in place of hundreds, each test is many times quicker.
Error pma::narrowToolChecks(Bug &B) {
  if (!isTidy(B.Command))
    return Error::success();
  Words Checks = enabledChecks(B);
  auto Suffice = [&](const Words &Fewer) {
    return !Fewer.empty() && B.adoptIfItShows(withOnly(B.Command, Fewer));
  };
  // A message names its check, and so does the crash of a newer version.
  Words Named;
  copy_if(Checks, std::back_inserter(Named),
          [&](StringRef Check) { return StringRef(B.Output).contains(Check); });
  if (Suffice(Named))
    Checks = Named;
  dropRuns(Checks, Suffice);
  if (Checks.size() != 1)
    return Error::success();
  // The tool does nothing without a check, so another takes this one's place.
  const Words Other{Checks.front() == "misc-unused-alias-decls"
                        ? "misc-unused-using-decls"
                        : "misc-unused-alias-decls"};
  Probe Without = B.Is->read(
      B, B.Box.evaluate(B.Is->probeOf(B, withOnly(B.Command, Other)), B.Files));
  Without.Subject = "The run with another check";
  if (Without.isAbsent())
    B.Guilty.Name = Checks.front();
  B.Claims.emplace_back(
      "Guilty check",
      Claim(Without.shows() ? "None: the original shows the bug with another "
                              "check too."
                            : Checks.front(),
            Without));
  return Error::success();
}
