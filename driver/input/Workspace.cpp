#include "driver/input/Workspace.h"
#include "runtime/recipe/Recipe.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;
namespace path = sys::path;

constexpr uint64_t MaxMegabytes = 256;

Expected<std::string> pma::readFile(const Twine &Path) {
  auto Buffer = MemoryBuffer::getFile(Path);
  if (!Buffer)
    return failure("cannot read '" + Path + "'", Buffer.getError());
  return (*Buffer)->getBuffer().str();
}

Expected<std::string> pma::readText(const Twine &Path) {
  constexpr StringRef ByteOrderMark = "\xEF\xBB\xBF";
  Expected<std::string> Text = readFile(Path);
  if (Text && Text->starts_with(ByteOrderMark))
    Text->erase(0, ByteOrderMark.size());
  return Text;
}

Error pma::checkReplaceable(const std::string &Path, StringRef Witness) {
  if (!fs::exists(Path) ||
      StringRef(expectedToOptional(readFile(Witness)).value_or(""))
          .contains(GeneratedMark))
    return Error::success();
  return failure("'" + Path +
                 "' would be overwritten; choose another folder with -o");
}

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

static Expected<std::vector<std::string>>
filesBelow(const std::string &Folder) {
  static const Regex Backup("\\.orig(\\.[0-9]+)?$");
  std::vector<std::string> Found;
  std::error_code Failed;
  for (fs::recursive_directory_iterator
           I(Folder, Failed, /*follow_symlinks=*/false),
       End;
       I != End && !Failed; I.increment(Failed)) {
    if (path::filename(I->path()).starts_with("."))
      I.no_push();
    else if (fs::is_regular_file(I->path()) && !Backup.match(I->path()))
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

Error Workspace::add(const std::string &Name, const std::string &TestPath) {
  fs::file_status Status;
  SmallString<128> Real;
  if (std::error_code Failed = fs::real_path(Name, Real);
      Failed || (Failed = fs::status(Real, Status)))
    return failure("cannot read '" + Name + "'", Failed);
  if (!fs::is_regular_file(Status))
    return failure("'" + Name + "' is not a regular file");
  if (Saved.bytes() + Status.getSize() > MaxMegabytes << 20)
    return failure("'" + Name + "' takes the input past the limit of " +
                   Twine(MaxMegabytes) + " MiB");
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
  Files.push_back({Name, Real.str().str(), TestPath, Status.permissions()});
  Saved.addFile(*Text);
  return Error::success();
}

Expected<Workspace> Workspace::open(ArrayRef<std::string> Names, bool Flatten) {
  Workspace W;
  for (const std::string &Name : Names) {
    std::vector<std::string> Below{Name};
    if (fs::is_directory(Name))
      if (Error Err = filesBelow(Name).moveInto(Below))
        return Err;
    for (const std::string &File : Below) {
      SmallString<128> TestPath(
          testPathOf(Flatten ? path::filename(Name) : Name));
      if (File != Name)
        path::append(TestPath,
                     StringRef(File).drop_front(Name.size()).ltrim('/'));
      if (Error Err = W.add(File, TestPath.str().str()))
        return Err;
    }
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

/// Beside \p Path, so that a rename can move it there. The name is fixed, so
/// one that a killed run has left is reused.
static std::string draftOf(StringRef Path) {
  SmallString<128> Draft(path::parent_path(Path));
  path::append(Draft, "." + path::filename(Path).take_back(200) + ".pma-draft");
  return Draft.str().str();
}

static Error writeDraft(StringRef Path, StringRef Text, uint32_t Mode,
                        bool Sync) {
  std::string Draft = draftOf(Path);
  unlink(Draft.c_str());
  int FD = -1;
  std::error_code Failed =
      fs::openFileForWrite(Draft, FD, fs::CD_CreateNew, fs::OF_None, Mode);
  if (!Failed) {
    raw_fd_ostream OS(FD, /*shouldClose=*/true, /*unbuffered=*/true);
    OS << Text;
    if ((Sync && fsync(FD)) || fchmod(FD, Mode))
      Failed = errnoAsErrorCode();
    OS.close();
    Failed = OS.error() ? OS.error() : Failed;
    OS.clear_error();
  }
  if (!Failed)
    return Error::success();
  unlink(Draft.c_str());
  return failure("cannot write '" + Path + "'", Failed);
}

static Error publish(StringRef Path) {
  if (std::error_code Failed = fs::rename(draftOf(Path), Path))
    return failure("cannot write '" + Path + "'", Failed);
  return Error::success();
}

/// A SIGKILL between two renames would leave a mixture that no test has seen.
/// So a process of another session does them, which such a signal misses.
static Error publishTogether(ArrayRef<StringRef> Paths) {
  pid_t Child = Paths.size() > 1 ? fork() : -1;
  if (Child == 0) {
    setsid();
    _exit(any_of(Paths,
                 [](StringRef Path) { return errorToBool(publish(Path)); }));
  }
  while (Child > 0 && waitpid(Child, nullptr, 0) < 0 && errno == EINTR) {
  }
  for (StringRef Path : Paths)
    if (Error Err = Child < 0 || fs::exists(draftOf(Path)) ? publish(Path)
                                                           : Error::success())
      return Err;
  return Error::success();
}

Error pma::makeFolder(const Twine &Path) {
  if (std::error_code Failed = fs::create_directories(Path))
    return failure("cannot make the folder '" + Path + "'", Failed);
  return Error::success();
}

Error pma::writeFile(StringRef Path, StringRef Text, uint32_t Mode) {
  if (Error Err = writeDraft(Path, Text, Mode, /*Sync=*/true))
    return Err;
  return publish(Path);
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

Error pma::backUpFile(const std::string &Name, StringRef Text, uint32_t Mode,
                      StringRef RealPath) {
  for (unsigned Number = 0;; ++Number) {
    std::string Backup =
        Name + ".orig" + (Number ? "." + std::to_string(Number) : "");
    if (!fs::exists(Backup) && !fs::is_symlink_file(Backup))
      return writeFile(Backup, Text, Mode);
    if (expectedToOptional(readFile(Backup)) == Text &&
        !fs::equivalent(Backup, RealPath))
      return Error::success();
  }
}

Error Workspace::backUp(bool InCurrentFolder) const {
  for (auto [I, File] : enumerate(Files))
    if (Error Err = backUpFile(InCurrentFolder ? path::filename(File.Name).str()
                                               : File.Name,
                               Saved.file(I), File.Mode, File.RealPath))
      return Err;
  return Error::success();
}

Error Workspace::save(const Program &P) {
  // All drafts come first, so that a full disk changes no file.
  std::vector<StringRef> Changed;
  auto Discard = make_scope_exit([&] {
    for (StringRef Path : Changed)
      unlink(draftOf(Path).c_str());
  });
  for (auto [I, File] : enumerate(Files)) {
    if (P.file(I) == Saved.file(I))
      continue;
    if (Error Err =
            writeDraft(File.RealPath, P.file(I), File.Mode, /*Sync=*/false))
      return Err;
    Changed.emplace_back(File.RealPath);
  }
  if (Error Err = publishTogether(Changed))
    return Err;
  Saved = P;
  return Error::success();
}
