//===- Cases.cpp - The layouts in which cases are saved -------------------===//

#include "driver/batch/Batch.h"
#include "driver/input/Compilers.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Paths.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/SHA256.h"

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;
namespace path = sys::path;

static bool isSourcePath(StringRef Path) {
  return !languageOf(Path).empty() && !isHeaderPath(Path);
}

/// Lines of `good: COMMAND` and `bad: COMMAND`.
static Error readGoodAndBad(const std::string &Path, BatchCase &Case) {
  if (!fs::exists(Path))
    return Error::success();
  Expected<std::string> Text = readText(Path);
  if (!Text)
    return Text.takeError();
  if (StringRef(*Text).contains('\0'))
    return failure("'" + Path + "' is UTF-16 or binary; convert it to UTF-8");
  SmallVector<StringRef> Lines;
  SplitString(*Text, Lines, "\r\n");
  Case.Good = Case.Bad = std::nullopt;
  for (StringRef Line : Lines) {
    Line = Line.trim();
    if (Line.consume_front("good:"))
      Case.Good = Line.trim();
    else if (Line.consume_front("bad:"))
      Case.Bad = Line.trim();
    else if (!Line.empty() && !Line.starts_with("#"))
      return failure("'" + Path + "' has a line that starts with neither " +
                     "'good:' nor 'bad:': " + Line.take_front(80));
  }
  return Error::success();
}

/// Fills in the case at \p Entry, and returns the files that belong to it.
static Expected<Words> describeCase(const std::string &Entry, BatchCase &Case) {
  bool IsFolder = fs::is_directory(Entry);
  Case.Folder = IsFolder ? Entry : path::parent_path(Entry).str();
  if (std::string Script = IsFolder ? Entry + "/crash.sh" : Entry;
      StringRef(Script).ends_with(".sh") && fs::exists(Script)) {
    Case.Script = Script;
    Expected<CompileCommand> Command = readCommand({Script});
    if (!Command)
      return Command.takeError();
    Case.Sources = Command->Sources;
    Command->Sources.push_back(Script);
    return Command->Sources;
  }
  Expected<Words> Files = IsFolder ? entriesOf(Entry) : Words{Entry};
  if (!Files)
    return Files;
  erase_if(*Files, [](StringRef Path) { return languageOf(Path).empty(); });
  copy_if(*Files, std::back_inserter(Case.Sources), isSourcePath);
  if (Case.Sources.empty())
    return failure("it holds neither crash.sh nor a C or C++ source");
  // The nearest file of commands counts.
  for (const std::string &Path :
       {path::parent_path(Entry).str() + "/commands",
        Entry + (IsFolder ? "/commands" : ".commands")})
    if (Error Err = readGoodAndBad(Path, Case))
      return Err;
  if (!Case.Bad)
    return failure(
        "no file of commands names its bad compiler, nor does --bad");
  return Files;
}

static Error readCase(const std::string &Entry, BatchCase &Case) {
  Expected<Words> Files = describeCase(Entry, Case);
  if (!Files)
    return Files.takeError();
  if (Error Err = checkInputs(*Files))
    return Err;
  SHA256 Hash;
  Hash.update(quoteAll({Case.Good.value_or(""), Case.Bad.value_or("")}));
  for (const std::string &File : *Files) {
    Expected<std::string> Text = readFile(File);
    if (!Text)
      return Text.takeError();
    Hash.update(*Text);
    Case.Bytes += Text->size();
  }
  Case.State.Digest = toHex(Hash.final(), /*LowerCase=*/true);
  return Error::success();
}

Expected<std::vector<BatchCase>> pma::findCases(const Config &C,
                                                const Words *Only) {
  Expected<Words> Entries = entriesOf(absolutePath(C.Files.front()));
  if (!Entries)
    return Entries.takeError();
  std::vector<BatchCase> Cases;
  StringSet<> OfScripts;
  for (const std::string &Entry : *Entries) {
    if ((Only && !is_contained(*Only, path::filename(Entry))) ||
        fs::equivalent(Entry, C.OutputFolder) ||
        !(fs::is_directory(Entry) || isSourcePath(Entry) ||
          StringRef(Entry).ends_with(".sh")))
      continue;
    BatchCase Case{
        .Name = path::filename(Entry).str(), .Good = C.Good, .Bad = C.Bad};
    Case.Output = absolutePath(C.OutputFolder + "/cases/" + Case.Name);
    if (Error Err = readCase(Entry, Case))
      Case.State = {.Status = CaseState::Failed,
                    .Message = toString(std::move(Err))};
    if (Case.Script == Entry)
      for (StringRef Source : Case.Sources)
        OfScripts.insert(path::filename(Source));
    Cases.push_back(std::move(Case));
  }
  erase_if(Cases, [&](const BatchCase &Case) {
    return OfScripts.contains(Case.Name);
  });
  if (Cases.empty())
    return failure("the folder '" + C.Files.front() + "' holds no cases");
  return Cases;
}
