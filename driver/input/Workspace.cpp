#include "driver/input/Workspace.h"
#include "runtime/recipe/CompileCommand.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Paths.h"
#include "runtime/text/Language.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"
#include <filesystem>
#include <unistd.h>

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;
namespace path = sys::path;

/// A path that stays below the current folder is kept; of others, the last
/// part.
static std::string testPathOf(StringRef Name) {
  SmallString<128> Path(Name);
  path::remove_dots(Path, /*remove_dot_dot=*/true);
  bool Leaves =
      path::is_absolute(Path) || (!Path.empty() && *path::begin(Path) == "..");
  StringRef Kept = Leaves ? path::filename(Path) : Path.str();
  return Kept == ".." ? "" : Kept.str();
}

static std::string pathBelow(StringRef Folder, StringRef Path) {
  return Path.drop_front(Folder.size()).ltrim('/').str();
}

static Expected<std::vector<std::string>>
filesBelow(const std::string &Folder, std::vector<std::string> &Subfolders) {
  static const Regex Backup("\\.(orig|reduced)(\\.[0-9]+)?$");
  std::vector<std::string> Found;
  std::error_code Failed;
  for (fs::recursive_directory_iterator
           I(Folder, Failed, /*follow_symlinks=*/false),
       End;
       I != End && !Failed; I.increment(Failed)) {
    if (path::filename(I->path()).starts_with(".") || Backup.match(I->path()))
      I.no_push();
    else if (I->type() == fs::file_type::directory_file)
      Subfolders.push_back(pathBelow(Folder, I->path()));
    else if (fs::is_regular_file(I->path()))
      Found.push_back(I->path());
  }
  if (Failed)
    return failure("cannot list '" + Folder + "'", Failed);
  if (Found.empty())
    return failure("the folder '" + Folder + "' holds no files");
  sort(Found);
  return Found;
}

static bool isWide(StringRef Text) {
  bool Marked = Text.starts_with("\xFF\xFE") || Text.starts_with("\xFE\xFF");
  StringRef Start = Text.take_front(64);
  return Marked ||
         (Start.size() >= 8 && Start.count('\0') * 2 >= Start.size() &&
          Start.count('\0') < Start.size());
}

/// The path at which \p Name is replaced, if it is or lies below \p Given.
static std::string realPathOf(StringRef Name, StringRef Given) {
  SmallString<128> Real, Folder;
  if (fs::real_path(Name, Real) || fs::real_path(Given, Folder))
    return Name.str();
  if (Name != Given && !Real.starts_with((Folder + "/").str())) {
    Real = Folder;
    path::append(Real, Name.drop_front(Given.size()));
  }
  return Real.str().str();
}

Error Workspace::add(const std::string &Name, const std::string &Given,
                     const std::string &TestPath) {
  const std::string Real = realPathOf(Name, Given);
  for (const InputFile &Other : Files) {
    if (Other.RealPath == Real)
      return failure("'" + Name + "' is given twice");
    if (Other.TestPath == TestPath)
      return failure(
          "'" + Other.Name + "' and '" + Name + "' would both be '" + TestPath +
          "' to the test; run from a folder above both, with relative paths");
  }
  Expected<std::string> Text = readFile(Name);
  if (!Text)
    return Text.takeError();
  if (isWide(*Text))
    return failure("'" + Name +
                   "' is UTF-16 or UTF-32; convert it with --to-utf8 or iconv");
  ErrorOr<fs::perms> Mode = fs::getPermissions(Name);
  Files.push_back({Name, Real, TestPath, Mode ? *Mode : fs::owner_all});
  if (Name != Given) {
    Files.back().Folder = realPathOf(Given, Given);
    Files.back().PathInFolder = pathBelow(Given, Name);
  }
  keepAsPrivateAs(Name);
  Saved.addFile(*Text, languageOf(TestPath).empty()
                           ? Language::ofOther(TestPath)
                           : Language::CFamily);
  return Error::success();
}

Expected<Workspace> Workspace::open(ArrayRef<std::string> Names, bool Flatten) {
  Workspace W;
  std::vector<std::string> All, Origins;
  for (const std::string &Name : Names) {
    std::vector<std::string> Below{Name};
    if (fs::is_directory(Name))
      if (Error Err = filesBelow(Name, W.Folders[realPathOf(Name, Name)])
                          .moveInto(Below))
        return Err;
    append_range(All, Below);
    Origins.resize(All.size(), Name);
  }
  if (Error Err = checkInputs(All))
    return Err;
  for (auto [File, Name] : zip(All, Origins)) {
    SmallString<128> TestPath(
        testPathOf(Flatten ? path::filename(Name) : Name));
    if (File != Name)
      path::append(TestPath, pathBelow(Name, File));
    if (Error Err = W.add(File, Name, TestPath.str().str()))
      return Err;
  }
  return W;
}

Error Workspace::checkDistinct(StringRef Path, StringRef Role) const {
  for (const InputFile &File : Files)
    if (fs::equivalent(Path, File.RealPath))
      return failure("'" + Path + "' is both " + Role +
                     " and a file to reduce");
  return Error::success();
}

Error Workspace::checkOutside(StringRef Path, StringRef Role) const {
  std::error_code Ignored;
  const std::string Real =
      std::filesystem::weakly_canonical(absolutePath(Path), Ignored).string() +
      "/";
  for (const std::string &Folder : make_first_range(Folders))
    if (Real.starts_with(Folder + "/"))
      return failure(Role + " '" + Path + "' may not lie in '" + Folder +
                     "', which is being reduced");
  return Error::success();
}

Error Workspace::divert(StringRef Suffix) {
  for (auto [I, File] : enumerate(Files)) {
    SmallString<128> Path(File.Name + Suffix.str());
    if (std::error_code Failed = fs::make_absolute(Path))
      return failure("cannot find the current folder", Failed);
    File.RealPath = Path.str();
    if (Error Err = writeFile(Path, Saved.file(I), File.Mode))
      return Err;
  }
  return Error::success();
}

/// An earlier backup is never changed. It serves if it holds the same files.
Error Workspace::backUpFolder(const std::string &Folder) const {
  auto Below = make_filter_range(
      seq(Files.size()), [&](size_t I) { return Files[I].Folder == Folder; });
  std::string Copy = Folder + ".orig";
  for (unsigned Number = 1; fs::exists(Copy) || fs::is_symlink_file(Copy);
       Copy = Folder + ".orig." + std::to_string(Number++))
    if (!fs::equivalent(Copy, Folder) && all_of(Below, [&](size_t I) {
          return expectedToOptional(readFile(
                     Copy + "/" + Files[I].PathInFolder)) == Saved.file(I);
        }))
      return Error::success();
  const std::string Draft = draftOf(Copy);
  std::ignore = fs::remove_directories(Draft);
  for (const std::string &Subfolder :
       concat<const std::string>(Words{""}, Folders.at(Folder))) {
    // The copy of a private folder is private too.
    const ErrorOr<fs::perms> Mode =
        fs::getPermissions(Folder + "/" + Subfolder);
    if (std::error_code Failed = fs::create_directory(
            Draft + "/" + Subfolder, /*IgnoreExisting=*/true,
            fs::owner_all | (Mode ? *Mode : fs::no_perms)))
      return failure("cannot make the backup '" + Copy +
                         "', which --tidy would do without",
                     Failed);
  }
  for (size_t I : Below)
    if (Error Err = writeFile(Draft + "/" + Files[I].PathInFolder,
                              Saved.file(I), Files[I].Mode))
      return Err;
  if (std::error_code Failed = fs::rename(Draft, Copy))
    return failure("cannot write '" + Copy + "'", Failed);
  return Error::success();
}

Workspace Workspace::without(ArrayRef<size_t> Gone) const {
  const DenseSet<size_t> IsGone(Gone.begin(), Gone.end());
  Workspace Rest = *this;
  Rest.Files.clear();
  Rest.Saved = {};
  for (auto [I, File] : enumerate(Files))
    if (!IsGone.contains(I)) {
      Rest.Files.push_back(File);
      Rest.Saved.addFile(Saved.file(I), Saved.language(I));
    }
  return Rest;
}

Error Workspace::remove(ArrayRef<size_t> Gone) {
  Words Paths;
  for (size_t I : Gone)
    Paths.push_back(Files[I].RealPath);
  if (Error Err = checkUnchanged(); Err || (Err = removeTogether(Paths)))
    return Err;
  *this = without(Gone);
  // This fails for a folder that still holds anything.
  for (const auto &[Folder, Subfolders] : Folders)
    for (const std::string &Subfolder : reverse(Subfolders))
      rmdir((Folder + "/" + Subfolder).c_str());
  return Error::success();
}

Error Workspace::backUp(bool InCurrentFolder) const {
  for (const std::string &Folder : make_first_range(Folders))
    if (Error Err = backUpFolder(Folder))
      return Err;
  for (auto [I, File] : enumerate(Files)) {
    if (!File.Folder.empty())
      continue;
    StringRef Name = InCurrentFolder ? path::filename(File.Name) : File.Name;
    if (Error Err = keepCopy(Name.str() + ".orig", Saved.file(I), File.Mode,
                             File.RealPath)
                        .takeError())
      return Err;
  }
  return Error::success();
}

Error Workspace::checkUnchanged() const {
  for (auto [I, File] : enumerate(Files)) {
    if (expectedToOptional(readFile(File.RealPath)) == Saved.file(I))
      continue;
    const std::string Changed =
        "'" + File.Name +
        "' was changed during the run, so it is left as it is now";
    if (HoldsCandidates)
      return failure(Changed);
    // An editor may have saved an old text over our progress.
    Expected<std::string> Ours =
        keepCopy(File.RealPath + ".reduced", Saved.file(I), File.Mode);
    return failure(
        Changed +
        (Ours ? ". The text that the run had reached is in '" + *Ours + "'"
              : "; " + toString(Ours.takeError())));
  }
  return Error::success();
}

Error Workspace::save(const Program &P) {
  std::vector<FileText> Changed;
  for (auto [I, File] : enumerate(Files))
    if (P.file(I) != Saved.file(I))
      Changed.push_back({File.RealPath, P.file(I), File.Mode});
  if (Error Err = BeforeSaving ? BeforeSaving(P) : Error::success())
    return Err;
  if (Error Err = checkUnchanged())
    return Err;
  if (Error Err = writeTogether(Changed))
    return Err;
  Saved = P;
  return Error::success();
}
