#include "driver/project/Sources.h"
#include "driver/input/CompilerDefaults.h"
#include "driver/input/Compilers.h"
#include "driver/input/OwnCode.h"
#include "driver/input/PortableFlags.h"
#include "driver/support/Files.h"
#include "runtime/support/Paths.h"
#include "runtime/support/Process.h"

using namespace llvm;
using namespace pma;

std::string Source::edited(ArrayRef<Edit> Edits) const {
  return splice(Program(Text), {pointer_iterator(Edits.begin()),
                                pointer_iterator(Edits.end())})
      .file(0)
      .str();
}

StringRef pma::unoptimizedAttribute(const Project &P) {
  return isClang(P.Bad.program()) ? "__attribute__((optnone))"
                                  : "__attribute__((optimize(\"O0\")))";
}

Treatment pma::treatmentWith(Project &P, const Source &S, ArrayRef<Edit> Edits,
                             const Toolchain &By) {
  Treatment How{By};
  P.Shop.goesOn(
      P.Shop.Work.storeText(S.edited(Edits), S.extension()).moveInto(How.Text));
  return How;
}

Source pma::readSource(Project &P, const Call &Compile) {
  CompileCommand Way{P.Bad.driverFor(Compile),
                     flagsOf(Compile, {P.Bad}),
                     {"-w", "-E", "-dI", "-dD"},
                     {Compile.Source}};
  // Headers in the project are its own, whatever it calls them.
  for (Words &Flag : Way.Flags)
    if (StringRef Folder = Flag.back();
        StringRef(Flag.front()).starts_with("-isystem")) {
      Folder.consume_front("-isystem");
      if (P.Shop.Work.holds(absolutePath(Folder, Compile.Folder) + "/"))
        Flag = {"-I" + Folder.str()};
    }
  P.restoreSource(Compile);
  for (const FileVersion &File : Compile.Inputs)
    keepAsPrivateAs(File.Path);
  auto Run = [&] {
    return P.Shop.run("exec 2>/dev/null; " +
                      P.Shop.confined(Way.words(), Compile.Folder));
  };
  TestRun Expanded = Run();
  // Clang has had -dI only since version 4.
  if (!Expanded.passed()) {
    Way.Compiler = P.Good.driverFor(Compile);
    Way.Flags = flagsOf(Compile, {P.Good});
    Expanded = Run();
  }
  return {Compile,
          withSystemIncludes(Expanded.Output, /*KeepsLineMarkers=*/true)};
}

static CompileCommand portableCommandOf(const Project &P, const Source &S) {
  CompileCommand Command{P.Bad.driverFor(S.Compile),
                         flagsOf(S.Compile, {P.Bad, "text"}),
                         {},
                         {"source" + S.extension().str()}};
  erase_if(Command.Flags, [](const Words &Flag) {
    return !isPortableFlag(Flag.front()) || !Flag.front().starts_with("-") ||
           Flag.front().starts_with("-l");
  });
  return withStandard(Command);
}

/// Nothing, if the parser crashes.
template <typename Answer>
static std::optional<Answer> askParser(const Project &P, const char *Mode,
                                       ArrayRef<Source> Sources,
                                       const std::string &TracePath = "") {
  CaptureRequest Request{.Unoptimized = unoptimizedAttribute(P).str(),
                         .TracePath = TracePath};
  for (const Source &S : Sources) {
    const CompileCommand Command = portableCommandOf(P, S);
    Words Flags = Command.flagWords();
    append_range(Flags, headerFlagsOf(defaultsOf(Command)));
    Flags.emplace_back("-w");
    Request.Files.push_back(
        {absolutePath(Command.Sources.front(), S.Compile.Folder), Flags});
    Request.Contents.push_back(S.Text);
  }
  const std::optional<std::unique_ptr<Helper>> Parser =
      expectedToOptional(Helper::start(
          {parsersFor(defaultsOf(portableCommandOf(P, Sources.front())))
               .front(),
           Mode}));
  Answer Reply;
  if (!Parser || !sendMessage((*Parser)->channel(), Request) ||
      !receiveMessage((*Parser)->channel(), Reply))
    return std::nullopt;
  return Reply;
}

void pma::findFunctions(Project &P, Source &S) {
  S.Functions = askParser<std::vector<Definition>>(P, "--outline", S)
                    .value_or(S.Functions);
  for (Definition &Function : S.Functions)
    Function.File = P.nameOf(Function.File, S.Compile.Folder);
}

Capture pma::captureFrom(Project &P, ArrayRef<Source> Sources,
                         const std::string &Path) {
  return askParser<Capture>(P, "--capture", Sources, Path)
      .value_or(Capture{"our parser cannot read its source"});
}
