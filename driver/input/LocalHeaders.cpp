#include "driver/input/LocalHeaders.h"
#include "driver/support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"
#include <set>

using namespace llvm;
using namespace pma;

namespace {

class Includer {
public:
  explicit Includer(const Words &Folders) : Folders(Folders) {}

  Error read(const std::string &Path) {
    static const Regex Once("^[ \t]*#[ \t]*pragma[ \t]+once");
    sys::fs::UniqueID File;
    bool IsKnown = !sys::fs::getUniqueID(Path, File);
    if (IsKnown && !Barred.insert(File).second)
      return Error::success();
    Expected<std::string> Contents = readText(Path);
    if (!Contents)
      return Contents.takeError();
    bool OnlyOnce = false;
    for (StringRef Line : split(*Contents, '\n')) {
      if (Once.match(Line))
        OnlyOnce = true;
      else if (std::string Header = headerOf(Line, Path); Header.empty())
        Text += Line.str() + "\n";
      else if (Error Err = read(Header))
        return Err;
    }
    if (!OnlyOnce)
      Barred.erase(File);
    return Error::success();
  }

  std::string Text;

private:
  std::string headerOf(StringRef Line, StringRef From) const {
    static const Regex Include("^[ \t]*#[ \t]*include[ \t]*([\"<])([^\">]+)");
    SmallVector<StringRef, 3> Parts;
    if (!Line.contains('#') || !Include.match(Line, &Parts))
      return "";
    Words Places = Folders;
    if (Parts[1] == "\"")
      Places.insert(Places.begin(), sys::path::parent_path(From).str());
    for (const std::string &Folder : Places) {
      SmallString<128> Path(Folder);
      sys::path::append(Path, Parts[2]);
      if (sys::fs::is_regular_file(Path))
        return Path.str().str();
    }
    return "";
  }

  const Words &Folders;
  /// Files that are being read, or that may be read only once.
  std::set<sys::fs::UniqueID> Barred;
};

} // namespace

Expected<std::string> pma::withLocalHeaders(const std::string &Source,
                                            const Words &Folders) {
  Includer Reader(Folders);
  if (Error Err = Reader.read(Source))
    return Err;
  return std::move(Reader.Text);
}

Words pma::includeFolders(const CompileCommand &Command) {
  Words Folders;
  for (const Words &Flag : Command.Flags)
    if (StringRef(Flag.front()).starts_with("-I"))
      Folders.push_back(Flag.size() > 1 ? Flag.back() : Flag.front().substr(2));
  return Folders;
}
