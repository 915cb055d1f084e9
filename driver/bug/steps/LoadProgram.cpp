//===- LoadProgram.cpp - The sources of a miscompiled program -------------===//

#include "driver/bug/Steps.h"
#include "driver/bug/steps/Preprocess.h"
#include "driver/input/LocalHeaders.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Paths.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

/// A confined program does not see LD_LIBRARY_PATH, on which those of a
/// compiler outside /usr often depend. So the linker is told of its folders.
static void linkToLibraryPath(Bug &B) {
  const std::string Path = sys::Process::GetEnv("LD_LIBRARY_PATH").value_or("");
  for (StringRef Folder : split(Path, ':'))
    if (sys::path::is_absolute(Folder) && !Folder.contains(','))
      for (CompileCommand *Command : {&B.Command, &*B.Good})
        Command->Flags.push_back(
            {"-Wl,--disable-new-dtags,-rpath," + Folder.str()});
}

Error pma::readBuilds(Bug &B) {
  // A folder stands for the sources in it, and a header for its folder.
  Words Sources;
  // After -x, a source may have any name.
  const bool NamesLanguage = any_of(splitWords(*B.C.Bad), [](StringRef Word) {
    return Word.starts_with("-x");
  });
  for (const std::string &Given : B.C.Files) {
    Words Files{Given.starts_with("-") ? "./" + Given : Given};
    if (sys::fs::is_directory(Given)) {
      if (Error Err = entriesOf(absolutePath(Given)).moveInto(Files))
        return Err;
      erase_if(Files, [](StringRef File) { return languageOf(File).empty(); });
    }
    for (const std::string &File : Files)
      if (languageOf(File).empty() && !isLinkerInput(File) &&
          !isHeaderPath(File) && !NamesLanguage)
        B.DataFiles.push_back(File);
      else if (!isHeaderPath(File))
        Sources.push_back(File);
      else if (Error Err = checkInputs(File))
        return Err;
      else
        B.HeaderFolders.push_back(
            sys::path::parent_path(absolutePath(File)).str());
  }
  auto Read = [&](StringRef Command) {
    Words Line = splitWords(Command);
    if (!Line.empty())
      append_range(Line, Sources);
    return readCommand(Line);
  };
  if (Error Err = Read(*B.C.Good).moveInto(B.Good))
    return Err;
  if (Error Err = Read(*B.C.Bad).moveInto(B.Command))
    return Err;
  if (Sources.empty() || B.Good->Sources.size() != Sources.size() ||
      B.Command.Sources != B.Good->Sources)
    return failure("give C or C++ sources as FILEs, and leave them out of "
                   "--good and --bad");
  if (!B.C.May.IsUnconfined)
    linkToLibraryPath(B);
  for_each(B.Command.Sources, keepAsPrivateAs);
  return checkInputs(B.Command.Sources);
}

/// System headers adapt to the compiler that preprocesses them, and the guards
/// use both GCC and Clang.
static bool suitsBothFamilies(Bug &B) {
  CompileCommand Other{{}, {}, {"-w", "-fsyntax-only"}, B.Names};
  copy_if(B.Good->Flags, std::back_inserter(Other.Flags),
          [](const Words &Flag) { return Flag.front().starts_with("-std="); });
  std::vector<Build> Builds;
  for (const std::string &Compiler : installedCompilers(B.Good->isCXX()))
    if (isClang(Compiler) != isClang(B.Good->program())) {
      Other.Compiler = {Compiler};
      Builds.push_back({Other.words()});
    }
  return all_of(B.observe(Builds), std::mem_fn(&TestRun::passed));
}

Error pma::loadProgram(Bug &B) {
  static const Regex LocalInclude("^[ \t]*#[ \t]*include[ \t]*\"",
                                  Regex::Newline);
  const Words Sources = std::exchange(B.Good->Sources, B.Names);
  CompileCommand Way{B.Good->Compiler, B.Good->Flags, {"-w", "-E", "-P"}};
  for (const std::string &Folder : B.HeaderFolders)
    Way.Flags.push_back({"-I" + Folder});
  const Words Folders = includeFolders(Way);
  B.Command.Sources = B.Names;
  B.Box.setPaths(B.Names);
  // Only a source that needs headers of the user's is preprocessed.
  bool HasHeaders = false;
  for (const std::string &Source : Sources) {
    Expected<std::string> Text = readFile(Source);
    if (!Text)
      return Text.takeError();
    if (!Folders.empty() || LocalInclude.match(*Text)) {
      Expected<TestRun> Run = preprocess(B, Way, Source);
      if (!Run)
        return Run.takeError();
      *Text = std::exchange(Run->Output, Run->Seen.Log);
      if (!Run->passed())
        return failure("--good cannot preprocess '" + Source +
                       "': " + describeRun(*Run));
      HasHeaders = true;
    }
    B.Files.addFile(*Text);
  }
  // Several sources must also compile as one, which two copies of a system
  // header do not.
  if (!HasHeaders || (Sources.size() == 1 && suitsBothFamilies(B)))
    return Error::success();
  B.Files = {};
  for (const std::string &Source : Sources) {
    Expected<std::string> Text = withLocalHeaders(Source, Folders);
    if (!Text)
      return Text.takeError();
    B.Files.addFile(*Text);
  }
  return Error::success();
}
