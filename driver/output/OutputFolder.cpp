#include "driver/output/OutputFolder.h"
#include "driver/output/Console.h"
#include "driver/support/Files.h"
#include "runtime/recipe/Script.h"
#include "runtime/support/Errors.h"
#include "runtime/support/JSON.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;

constexpr int RecordVersion = 1;
constexpr const char *StateFolder = ".pma-reduce",
                     *RecordName = ".pma-reduce/record.json";

Error OutputFolder::readRecord() {
  Expected<std::string> Text = readFile(pathOf(RecordName));
  Expected<json::Value> Value =
      Text ? parseStoredJSON(*Text, RecordVersion) : Text.takeError();
  if (!Value)
    return Value.takeError();
  json::Path::Root Root;
  json::ObjectMapper Fields(*Value, Root);
  if (!Fields.map("case", RecordedCase) || !Fields.map("files", Hashes))
    return Root.getError();
  for (StringRef Name : make_first_range(Hashes))
    if (Name.contains('/'))
      return failure("it names '" + Name + "', which is not in the folder");
  HasRecord = true;
  return Error::success();
}

Error OutputFolder::writeRecord() const {
  json::Object Files;
  for (const auto &[Name, Known] : Hashes)
    Files[Name] = Known;
  json::Value Fields = json::Object{{"version", RecordVersion},
                                    {"case", RecordedCase},
                                    {"files", std::move(Files)}};
  return writeTogether({{pathOf(RecordName), formatv("{0:2}\n", Fields).str(),
                         0666 & ~fs::getUmask()}});
}

Error OutputFolder::open() {
  if (Error Err = Locks.lock(Path))
    return Err;
  if (Error Err =
          fs::exists(pathOf(RecordName)) ? readRecord() : Error::success())
    return failure("bad record '" + pathOf(RecordName) +
                   "': " + toString(std::move(Err)) +
                   "\nnote: without that file, a run sets the folder's results "
                   "aside and starts anew");
  return Error::success();
}

Error OutputFolder::claim() {
  for (const std::string &Folder : {Path, pathOf(StateFolder)})
    if (Error Err = makeFolder(Folder))
      return Err;
  return open();
}

static bool bearsMark(const std::string &File) {
  return StringRef(expectedToOptional(readFile(File)).value_or(""))
      .contains(GeneratedMark);
}

bool OutputFolder::isForeign(StringRef Name) const {
  static const Regex Result("^reduced(-[0-9]+)?\\.[^.]+$");
  if ((!fs::exists(pathOf(Name)) && !fs::is_symlink_file(pathOf(Name))) ||
      Hashes.contains(Name.str()) || bearsMark(pathOf(Name)))
    return false;
  // A result has no room for the mark. Where no record is, its test stands in.
  return HasRecord || !Result.match(Name) || !bearsMark(pathOf("test.sh"));
}

Error OutputFolder::checkNotForeign(StringRef Name) const {
  return isForeign(Name) ? failure("'" + pathOf(Name) +
                                   "' would be overwritten; choose another "
                                   "folder with -o")
                         : Error::success();
}

bool OutputFolder::isAsLeft(StringRef Name) const {
  auto Known = Hashes.find(Name.str());
  std::optional<std::string> Text = expectedToOptional(readFile(pathOf(Name)));
  return Text && Known != Hashes.end() &&
         is_contained(Known->second, hashOf(*Text));
}

Words OutputFolder::ownFiles() const {
  static const Regex Usual(
      "^((reduced(-[0-9]+)?|regression(-dg)?|before|after)\\.[^.]+"
      "|(test|test-ir|bisect)\\.sh|report\\.md|lit\\.cfg)$");
  Words Names;
  for (StringRef Entry : expectedToOptional(entriesOf(Path)).value_or(Words()))
    if (std::string Name = sys::path::filename(Entry).str();
        HasRecord ? Hashes.contains(Name)
                  : Usual.match(Name) && !isForeign(Name))
      Names.push_back(Name);
  return Names;
}

Error OutputFolder::copyAside(StringRef Name) {
  for (unsigned Number = 1; Aside.empty(); ++Number)
    if (std::string Next = pathOf("earlier-" + std::to_string(Number));
        !fs::exists(Next))
      Aside = Next;
  Expected<std::string> Text = readFile(pathOf(Name), /*OfAnySize=*/true);
  if (Error Err = Text ? makeFolder(Aside) : Text.takeError())
    return Err;
  ErrorOr<fs::perms> Mode = fs::getPermissions(pathOf(Name));
  return keepCopy(Aside + "/" + Name.str(), *Text, Mode ? *Mode : fs::owner_all)
      .takeError();
}

Error OutputFolder::copyAsideIfEdited(StringRef Name) {
  if (!fs::exists(pathOf(Name)) || isAsLeft(Name))
    return Error::success();
  if (Error Err = copyAside(Name))
    return Err;
  Console().notice("'" + pathOf(Name) +
                   "' may hold work of yours, so it is kept in '" + Aside +
                   "'");
  return Error::success();
}

Error OutputFolder::remove(StringRef Name) {
  if (std::error_code Failed = fs::remove(pathOf(Name)))
    return failure("cannot remove '" + pathOf(Name) + "'", Failed);
  Hashes.erase(Name.str());
  return Error::success();
}

Error OutputFolder::startCase(StringRef Case) {
  // All are copied before any goes, so a run that is killed leaves a whole set.
  const Words Old = ownFiles();
  for (const std::string &Name : Old)
    if (Error Err = copyAside(Name))
      return Err;
  for (const std::string &Name : Old)
    if (Error Err = remove(Name))
      return Err;
  if (!Old.empty() && fs::is_directory(pathOf(HistoryName)))
    if (std::error_code Failed =
            fs::rename(pathOf(HistoryName), Aside + "/" + HistoryName))
      return failure("cannot move '" + pathOf(HistoryName) + "'", Failed);
  if (!Old.empty())
    Console().notice("the files of an earlier run are now in '" + Aside + "'");
  Hashes.clear();
  RecordedCase = Case;
  HasRecord = true;
  return writeRecord();
}

Error OutputFolder::expect(ArrayRef<std::string> Names,
                           ArrayRef<StringRef> Texts) {
  for (auto [Name, Text] : zip_equal(Names, Texts)) {
    Words &Known = Hashes[Name];
    // Which of the two is on the disk matters if this run is killed as well.
    if (Current.insert(Name).second)
      Known = {hashOf(expectedToOptional(readFile(pathOf(Name))).value_or(""))};
    Known = {hashOf(Text), Known.front()};
  }
  return writeRecord();
}

Error OutputFolder::write(StringRef Name, StringRef Text) {
  if (Error Err = copyAsideIfEdited(Name))
    return Err;
  if (Error Err = expect(Name.str(), Text))
    return Err;
  return writeFile(pathOf(Name), Text, Name.ends_with(".sh") ? 0777 : 0666);
}

Error OutputFolder::removeStale() {
  if (Hashes.size() == Current.size())
    return Error::success();
  for (const std::string &Name :
       to_vector_of<std::string>(make_first_range(Hashes))) {
    if (Current.contains(Name))
      continue;
    if (Error Err = copyAsideIfEdited(Name))
      return Err;
    if (Error Err = remove(Name))
      return Err;
  }
  return writeRecord();
}
