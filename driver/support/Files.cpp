#include "driver/support/Files.h"
#include "runtime/recipe/Recipe.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;
namespace path = sys::path;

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

Error pma::writeTogether(ArrayRef<FileText> Files) {
  auto Discard = make_scope_exit([&] {
    for (const FileText &File : Files)
      unlink(draftOf(File.Path).c_str());
  });
  // All drafts come first, so that a full disk changes no file.
  for (auto [Path, Text, Mode] : Files)
    if (Error Err = writeDraft(Path, Text, Mode, /*Sync=*/false))
      return Err;
  // A SIGKILL between two renames would leave a mixture that no test has seen.
  // So a process of another session does them, which such a signal misses.
  pid_t Child = Files.size() > 1 ? fork() : -1;
  if (Child == 0) {
    setsid();
    _exit(any_of(Files,
                 [](auto &File) { return errorToBool(publish(File.Path)); }));
  }
  while (Child > 0 && waitpid(Child, nullptr, 0) < 0 && errno == EINTR) {
  }
  for (const FileText &File : Files)
    if (Child < 0 || fs::exists(draftOf(File.Path)))
      if (Error Err = publish(File.Path))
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

std::string pma::helperPath(StringRef Name) {
  std::string Self = sys::fs::getMainExecutable("pma-reduce", nullptr);
  return (sys::path::parent_path(sys::path::parent_path(Self)) +
          "/libexec/pma-reduce/" + Name)
      .str();
}

Expected<Words> pma::entriesOf(const std::string &Folder) {
  Words Paths;
  std::error_code Failed;
  for (fs::directory_iterator I(Folder, Failed), End; I != End && !Failed;
       I.increment(Failed))
    if (!path::filename(I->path()).starts_with("."))
      Paths.push_back(I->path());
  if (Failed)
    return failure("cannot list '" + Folder + "'", Failed);
  sort(Paths);
  return Paths;
}

bool pma::isHeaderPath(StringRef Path) {
  return path::extension(Path).starts_with_insensitive(".h");
}
