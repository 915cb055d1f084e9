//===- ReadCommand.cpp - The forms in which a compile can be named --------===//

#include "driver/input/Compilers.h"
#include "driver/input/ToolCommand.h"
#include "driver/support/Files.h"
#include "runtime/recipe/Launchers.h"
#include "runtime/support/Errors.h"
#include "runtime/support/JSON.h"
#include "runtime/support/Paths.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include <deque>

using namespace llvm;
using namespace pma;

using Commands = std::vector<GivenCommand>;

static Expected<Commands> parseIn(const Words &Command, StringRef Folder) {
  if (Command.empty())
    return failure("the compiler's command is empty");
  SmallVector<const char *> Expanded(
      map_range(Command, std::mem_fn(&std::string::c_str)));
  BumpPtrAllocator Memory;
  // The command may start by changing its folder.
  std::string Home = GivenCommand::parse(Command, Folder).Folder;
  if (Error Err = cl::ExpansionContext(Memory, cl::TokenizeGNUCommandLine)
                      .setCurrentDir(Home)
                      .expandResponseFiles(Expanded))
    return Err;
  if (Expanded.empty())
    return failure("the compiler's command is empty");
  const Words Line(Expanded.begin(), Expanded.end());
  if (runsTool(Line, Folder))
    return readToolCommand(Line, Folder.str());
  return Commands{GivenCommand::parse(Line, Folder)};
}

/// The words of a line for the shell, up to the end of its first command other
/// than `cd`.
static Words firstCommandOf(StringRef Line) {
  Words All = splitWords(Line);
  auto Start = All.begin() + (All.size() > 3 && All[0] == "cd" ? 3 : 0);
  All.erase(std::find_if(Start, All.end(),
                         [](StringRef Word) {
                           return is_contained({"&&", "||", ";", "|"}, Word) ||
                                  Word.ltrim("12").starts_with(">");
                         }),
            All.end());
  return All;
}

static Expected<Commands> fromScript(StringRef Path) {
  Expected<std::string> Text = readFile(Path);
  if (!Text)
    return Text.takeError();
  StringRef Last;
  for (StringRef Line : split(*Text, '\n'))
    if (!Line.trim().empty() && !Line.ltrim().starts_with("#"))
      Last = Line;
  return parseIn(firstCommandOf(Last),
                 sys::path::parent_path(absolutePath(Path)));
}

/// What GCC's -freport-bug saves is the preprocessed source, below comments of
/// which the last is the command of cc1 or cc1plus.
static Expected<Commands> fromBugReport(StringRef Path) {
  Expected<std::string> Text = readFile(Path);
  if (!Text)
    return Text.takeError();
  Words Command;
  for (StringRef Line : split(*Text, '\n')) {
    if (!Line.consume_front("//") && !Line.trim().empty())
      break;
    if (Words Said = splitWords(Line); !Said.empty() && isGCCFrontEnd(Said[0]))
      Command = Said;
  }
  if (Command.empty())
    return failure("'" + Path +
                   "' names no command, as a file that "
                   "-freport-bug has saved does");
  // GCC has added these to compare its runs.
  erase(Command, "-frandom-seed=0");
  erase(Command, "-fdump-noaddr");
  GivenCommand Given = GivenCommand::parse(Command, absolutePath("."));
  for (CompileCommand *Form : {&Given.Portable, &Given.Verbatim}) {
    Form->Sources = {absolutePath(Path)};
    erase_if(Form->Flags, [](const Words &Flag) {
      return isPreprocessorFlag(Flag.front());
    });
    Form->Flags.push_back({"-fpreprocessed"});
  }
  return Commands{Given};
}

namespace {

/// A private folder, which is removed when the program ends.
struct UnpackedArchive {
  UnpackedArchive() = default;
  UnpackedArchive(const UnpackedArchive &) = delete;
  UnpackedArchive &operator=(const UnpackedArchive &) = delete;
  ~UnpackedArchive() { std::ignore = sys::fs::remove_directories(Folder); }
  SmallString<128> Folder;
};

} // namespace

/// What Clang's -fcrash-diagnostics-tar saves is a folder with a reproducer.
static Expected<Commands> fromArchive(const std::string &Path) {
  static std::deque<UnpackedArchive> Unpacked;
  if (Error Err = checkInputs(Path))
    return Err;
  keepAsPrivateAs(Path);
  SmallString<128> &Folder = Unpacked.emplace_back().Folder;
  if (std::error_code Failed = sys::fs::createUniqueDirectory("pma", Folder))
    return failure("cannot make a folder for '" + Path + "'", Failed);
  if (sys::ExecuteAndWait("/usr/bin/env",
                          {"env", "tar", "-xf", absolutePath(Path),
                           "--strip-components=1", "-C", Folder}))
    return failure("cannot unpack '" + Path + "'");
  Expected<Words> Files = entriesOf(Folder.str().str());
  if (!Files)
    return Files.takeError();
  for (StringRef File : *Files)
    if (File.ends_with(".sh"))
      return fromScript(File);
  return failure("'" + Path +
                 "' holds no script, as a crash archive of Clang does");
}

namespace {

struct DatabaseEntry {
  std::string Folder, File, Command;
  Words Arguments;
};

// Unlike Clang's reader, this passes over the keys that build tools add.
bool fromJSON(const json::Value &Value, DatabaseEntry &Entry, json::Path Path) {
  json::ObjectMapper Fields(Value, Path);
  return Fields && Fields.map("directory", Entry.Folder) &&
         Fields.map("file", Entry.File) &&
         Fields.mapOptional("command", Entry.Command) &&
         Fields.mapOptional("arguments", Entry.Arguments);
}

} // namespace

static Expected<std::vector<DatabaseEntry>> readDatabase(StringRef Path) {
  Expected<std::string> Text = readText(Path);
  Expected<json::Value> Value = Text ? parseJSON(*Text) : Text.takeError();
  if (!Value)
    return Value.takeError();
  std::vector<DatabaseEntry> Entries;
  json::Path::Root Root;
  if (!fromJSON(*Value, Entries, Root))
    return Root.getError();
  return Entries;
}

static Expected<Commands> fromDatabase(const Words &Given) {
  Expected<std::vector<DatabaseEntry>> Entries = readDatabase(Given[0]);
  if (!Entries)
    return failure("cannot read '" + Given[0] +
                   "': " + toString(Entries.takeError()));
  if (Given.size() != 2)
    return failure("name one source file after '" + Given[0] + "'");
  const std::string Home = sys::path::parent_path(absolutePath(Given[0])).str(),
                    Wanted = absolutePath(Given[1], absolutePath("."));
  Commands Found;
  for (const DatabaseEntry &Entry : *Entries) {
    std::string Folder = absolutePath(Entry.Folder, Home),
                File = absolutePath(Entry.File, Folder);
    if (File != Wanted && !sys::fs::equivalent(File, Wanted))
      continue;
    Expected<Commands> Parsed =
        parseIn(Entry.Arguments.empty() ? firstCommandOf(Entry.Command)
                                        : Entry.Arguments,
                Folder);
    if (!Parsed)
      return Parsed;
    append_range(Found, *Parsed);
  }
  if (Found.empty())
    return failure("'" + Given[0] + "' has no entry for '" + Given[1] + "'");
  return Found;
}

Expected<Commands> pma::readCommands(const Words &Given) {
  if (Given.size() == 1 && StringRef(Given[0]).ends_with(".sh"))
    return fromScript(Given[0]);
  if (Given.size() == 1 && sys::fs::is_regular_file(Given[0])) {
    if (StringRef(Given[0]).ends_with(".out"))
      return fromBugReport(Given[0]);
    if (StringRef(Given[0]).ends_with(".tar"))
      return fromArchive(Given[0]);
  }
  if (!Given.empty() && StringRef(Given[0]).ends_with(".json"))
    return fromDatabase(Given);
  const bool IsOneLine =
      Given.size() == 1
          ? !sys::fs::exists(Given[0])
          : Given.size() == 3 && isShell(Given[0]) && Given[1] == "-c";
  return parseIn(IsOneLine ? firstCommandOf(Given.back()) : Given,
                 absolutePath("."));
}

Expected<CompileCommand> pma::readCommand(const Words &Given) {
  Expected<Commands> All = readCommands(Given);
  if (!All)
    return All.takeError();
  return All->front().Portable;
}
