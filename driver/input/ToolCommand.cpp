#include "driver/input/ToolCommand.h"
#include "driver/input/Compilers.h"
#include "driver/support/Files.h"
#include "runtime/recipe/Launchers.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Paths.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

static bool isSource(StringRef Word) {
  return !Word.starts_with("-") && !languageOf(Word).empty();
}

bool pma::runsTool(const Words &Command, StringRef Folder) {
  static const Regex OfClang(
      "^clang-(tidy|check|query|doc|rename|refactor|move|include-(cleaner|"
      "fixer)|reorder-fields|change-namespace|extdef-mapping)(-[0-9.]+)?$");
  ArrayRef<std::string> Rest = Command;
  std::string Home = Folder.str();
  const std::string Program = takeCompiler(Rest, Home).back();
  const std::string *Dashes = find(Rest, "--");
  return OfClang.match(sys::path::filename(Program)) ||
         (!hasCompilersName(Program) && Dashes != Rest.end() &&
          std::any_of(Rest.begin(), Dashes, isSource));
}

std::optional<std::string> pma::fileAbove(StringRef Path, StringRef Name) {
  while (!(Path = sys::path::parent_path(Path)).empty())
    if (sys::fs::is_regular_file(Path + "/" + Name))
      return absolutePath(Name, Path);
  return std::nullopt;
}

bool pma::isOption(const Words &Option, StringRef Name) {
  return StringRef(Option.front()).ltrim('-').split('=').first == Name;
}

static std::string valueOf(const Words &Option) {
  return Option.size() > 1 ? Option.back()
                           : StringRef(Option[0]).split('=').second.str();
}

namespace {

/// The words before `--`, taken apart.
struct ToolWords {
  std::vector<Words> Options;
  Words Sources, FlagsBefore, FlagsAfter;
  /// The folder that -p names.
  std::string Build;
};

} // namespace

static ToolWords takeApart(ArrayRef<std::string> Own, StringRef Folder) {
  static const Regex Writes(
      "^--?(fix(it)?(-[a-z-]+)?|i|inplace|edit|export-fixes|store-check-profile"
      "|output)(=|$)");
  ToolWords Parts;
  std::vector<Words> All;
  for (const std::string &Word : Own)
    if (isSource(Word))
      Parts.Sources.push_back(absolutePath(Word, Folder));
    else if (!All.empty() && All.back().size() == 1 &&
             !StringRef(All.back()[0]).contains('=') &&
             (!Word.starts_with("-") || Word.starts_with("-*") ||
              isOption(All.back(), "extra-arg") ||
              isOption(All.back(), "extra-arg-before")))
      All.back().push_back(Word);
    else
      All.push_back({Word});
  for (const Words &Option : All)
    if (isOption(Option, "p"))
      Parts.Build = absolutePath(valueOf(Option), Folder);
    else if (isOption(Option, "extra-arg"))
      Parts.FlagsAfter.push_back(valueOf(Option));
    else if (isOption(Option, "extra-arg-before"))
      Parts.FlagsBefore.push_back(valueOf(Option));
    else if (isOption(Option, "config-file"))
      Parts.Options.push_back(
          {"--config-file=" + absolutePath(valueOf(Option), Folder)});
    else if (!Writes.match(Option.front()))
      Parts.Options.push_back(Option);
  return Parts;
}

/// Each list of flags that the tool would find for its first source.
static Expected<std::vector<Words>> flagsInDatabase(const ToolWords &Parts) {
  const std::string &Source = Parts.Sources.front(),
                    Start = Parts.Build.empty() ? Source : Parts.Build + "/x";
  const std::optional<std::string> Database =
                                       sys::fs::is_regular_file(Parts.Build)
                                           ? Parts.Build
                                           : fileAbove(Start,
                                                       "compile_commands.json"),
                                   List = fileAbove(Start, "compile_flags.txt");
  std::vector<Words> Lists;
  if (Database) {
    Expected<std::vector<GivenCommand>> Entries =
        readCommands({*Database, Source});
    if (!Entries)
      return Entries.takeError();
    for (const GivenCommand &Entry : *Entries)
      Lists.push_back(Entry.Portable.flagWords());
  } else if (List) {
    Expected<std::string> Text = readText(*List);
    if (!Text)
      return Text.takeError();
    Words Line{"clang"};
    for (StringRef Flag : split(*Text, '\n'))
      if (!Flag.trim().empty())
        Line.push_back(Flag.trim().str());
    Lists = {
        CompileCommand::parse(Line, sys::path::parent_path(*List)).flagWords()};
  } else if (!Parts.Build.empty()) {
    return failure("there is no compile_commands.json in '" + Parts.Build +
                   "'");
  }
  return Lists.empty() ? std::vector<Words>(1) : Lists;
}

Expected<std::vector<GivenCommand>> pma::readToolCommand(const Words &Command,
                                                         std::string Folder) {
  ArrayRef<std::string> Rest = Command;
  const Words Tool = takeCompiler(Rest, Folder);
  const std::string *Dashes = find(Rest, "--");
  const ToolWords Parts = takeApart({Rest.begin(), Dashes}, Folder);
  if (Parts.Sources.empty())
    return failure("the command names no C or C++ source file");
  std::vector<Words> Lists;
  if (Dashes != Rest.end())
    Lists = {Words(Dashes + 1, Rest.end())};
  else if (Error Err = flagsInDatabase(Parts).moveInto(Lists))
    return Err;
  std::vector<GivenCommand> Commands;
  for (Words &Flags : Lists) {
    // CMake gives the compiler's whole command.
    if (!Flags.empty() && !Flags.front().starts_with("-"))
      Flags.erase(Flags.begin());
    Words Line = Tool;
    append_range(Line, concat<const std::string>(Parts.FlagsBefore, Flags,
                                                 Parts.FlagsAfter));
    GivenCommand &Given =
        Commands.emplace_back(GivenCommand::parse(Line, Folder));
    for (CompileCommand *Form : {&Given.Portable, &Given.Verbatim}) {
      Form->ToolOptions = Parts.Options;
      Form->Sources = Parts.Sources;
    }
  }
  return Commands;
}
