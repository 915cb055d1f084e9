//===- ReadCommand.cpp - The forms in which a compile can be named --------===//

#include "driver/input/Compilers.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Paths.h"
#include "clang/Tooling/JSONCompilationDatabase.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

static Expected<CompileCommand> parseIn(const Words &Command,
                                        StringRef Folder) {
  SmallVector<const char *> Expanded(
      map_range(Command, std::mem_fn(&std::string::c_str)));
  BumpPtrAllocator Memory;
  if (Error Err = cl::ExpansionContext(Memory, cl::TokenizeGNUCommandLine)
                      .setCurrentDir(Folder)
                      .expandResponseFiles(Expanded))
    return Err;
  if (Expanded.empty())
    return failure("the compiler's command is empty");
  return CompileCommand::parse(Words(Expanded.begin(), Expanded.end()), Folder);
}

static Expected<CompileCommand> fromScript(StringRef Path) {
  Expected<std::string> Text = readFile(Path);
  if (!Text)
    return Text.takeError();
  StringRef Last;
  for (StringRef Line : split(*Text, '\n'))
    if (!Line.trim().empty() && !Line.ltrim().starts_with("#"))
      Last = Line;
  return parseIn(splitWords(Last), sys::path::parent_path(absolutePath(Path)));
}

static Expected<CompileCommand> fromDatabase(const Words &Given) {
  std::string Why;
  auto Database = clang::tooling::JSONCompilationDatabase::loadFromFile(
      Given[0], Why, clang::tooling::JSONCommandLineSyntax::Gnu);
  if (!Database)
    return failure("cannot read '" + Given[0] + "': " + Why);
  if (Given.size() != 2)
    return failure("name one source file after '" + Given[0] + "'");
  for (const auto &Entry : Database->getCompileCommands(absolutePath(Given[1])))
    return parseIn(Entry.CommandLine, Entry.Directory);
  return failure("'" + Given[0] + "' has no entry for '" + Given[1] + "'");
}

Expected<CompileCommand> pma::readCommand(const Words &Given) {
  if (Given.size() == 1 && StringRef(Given[0]).ends_with(".sh"))
    return fromScript(Given[0]);
  if (!Given.empty() && StringRef(Given[0]).ends_with(".json"))
    return fromDatabase(Given);
  return parseIn(Given, absolutePath("."));
}
