#include "driver/support/Files.h"
#include "runtime/recipe/Shell.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/xxhash.h"
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;
namespace path = sys::path;

Error pma::checkInputSize(const Twine &Name, uint64_t Bytes) {
  if (Bytes <= MostInputBytes)
    return Error::success();
  return failure("'" + Name + "' takes the input past the limit of " +
                 Twine(MostInputBytes >> 20) + " MiB");
}

Error pma::checkInputs(ArrayRef<std::string> Paths) {
  uint64_t Bytes = 0;
  for (const std::string &Path : Paths) {
    fs::file_status Status;
    if (access(Path.c_str(), R_OK) || fs::status(Path, Status))
      return failure("cannot read '" + Path + "'", errnoAsErrorCode());
    if (!fs::is_regular_file(Status))
      return failure("'" + Path + "' is not a regular file");
    if (Error Err = checkInputSize(Path, Bytes += Status.getSize()))
      return Err;
  }
  return Error::success();
}

/// The size of a pipe is not known until it has been read.
static Expected<std::string> readAll(int FD, const Twine &Name,
                                     bool OfAnySize) {
  fs::file_status Status;
  const uint64_t Known = fs::status(FD, Status) ? 0 : Status.getSize();
  std::string Text;
  for (char Buffer[1 << 16];;) {
    if (!OfAnySize)
      if (Error Err =
              checkInputSize(Name, std::max<uint64_t>(Known, Text.size())))
        return Err;
    ssize_t Size = read(FD, Buffer, sizeof(Buffer));
    if (Size == 0)
      return Text;
    if (Size < 0)
      return failure("cannot read '" + Name + "'", errnoAsErrorCode());
    Text.reserve(Known);
    Text.append(Buffer, Size);
  }
}

Expected<std::string> pma::readFile(const Twine &Path, bool OfAnySize) {
  int FD = -1;
  if (std::error_code Failed = fs::openFileForRead(Path, FD))
    return failure("cannot read '" + Path + "'", Failed);
  auto Close = make_scope_exit([&] { close(FD); });
  return readAll(FD, Path, OfAnySize);
}

Expected<std::string> pma::readStandardInput() {
  return readAll(STDIN_FILENO, "/dev/stdin", /*OfAnySize=*/false);
}

Expected<std::string> pma::readText(const Twine &Path) {
  constexpr StringRef ByteOrderMark = "\xEF\xBB\xBF";
  Expected<std::string> Text = readFile(Path);
  if (Text && Text->starts_with(ByteOrderMark))
    Text->erase(0, ByteOrderMark.size());
  return Text;
}

void pma::keepAsPrivateAs(const Twine &Source) {
  fs::file_status Status;
  if (fs::status(Source, Status) || !fs::is_regular_file(Status) ||
      Status.permissions() & fs::others_read)
    return;
  // Our files belong to our own group, which may not be that of the source.
  const bool IsForOurGroup =
      Status.permissions() & fs::group_read && Status.getGroup() == getegid();
  umask(fs::getUmask() | S_IRWXO | (IsForOurGroup ? 0 : S_IRWXG));
}

std::string pma::draftOf(StringRef Path) {
  SmallString<128> Draft(path::parent_path(Path));
  path::append(Draft, "." + path::filename(Path).take_back(200) + ".pma-draft");
  return Draft.str().str();
}

/// Gives the new file \p FD the owner of \p Path, as far as we may, and \p
/// Mode.
static int takePlaceOf(StringRef Path, int FD, uint32_t Mode) {
  if (fs::file_status Old;
      !fs::status(Path, Old) && fchown(FD, Old.getUser(), Old.getGroup()) &&
      fchown(FD, geteuid(), Old.getGroup()) && !(Mode & S_IROTH))
    Mode &= ~S_IRWXG;
  return fchmod(FD, Mode);
}

/// A draft that \p Replaces a file of the user's is soon followed by the next,
/// so it is not synced.
static Error writeDraft(StringRef Path, StringRef Text, uint32_t Mode,
                        bool Replaces) {
  std::string Draft = draftOf(Path);
  unlink(Draft.c_str());
  int FD = -1;
  std::error_code Failed =
      fs::openFileForWrite(Draft, FD, fs::CD_CreateNew, fs::OF_None, Mode);
  if (!Failed) {
    raw_fd_ostream OS(FD, /*shouldClose=*/true, /*unbuffered=*/true);
    OS << Text;
    if (Replaces ? takePlaceOf(Path, FD, Mode) : fsync(FD))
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

/// A SIGKILL between two changes would leave a mixture of files that no test
/// has seen. So a process of another session makes them, which such a signal
/// misses. Returns false if there can be no such process.
static bool runUnkillably(function_ref<void()> Changes) {
  const pid_t Child = fork();
  if (Child == 0) {
    setsid();
    Changes();
    _exit(EXIT_SUCCESS);
  }
  while (Child > 0 && waitpid(Child, nullptr, 0) < 0 && errno == EINTR) {
  }
  return Child > 0;
}

Error pma::removeTogether(ArrayRef<std::string> Paths) {
  runUnkillably([&] {
    for (const std::string &Path : Paths)
      unlink(Path.c_str());
  });
  // This says why a file has stayed.
  for (const std::string &Path : Paths)
    if (std::error_code Failed = fs::remove(Path))
      return failure("cannot delete '" + Path + "'", Failed);
  return Error::success();
}

Error pma::writeTogether(ArrayRef<FileText> Files) {
  auto Discard = make_scope_exit([&] {
    for (const FileText &File : Files)
      unlink(draftOf(File.Path).c_str());
  });
  // All drafts come first, so that a full disk changes no file.
  for (auto [Path, Text, Mode] : Files)
    if (Error Err = writeDraft(Path, Text, Mode, /*Replaces=*/true))
      return Err;
  const bool HasTried = Files.size() > 1 && runUnkillably([&] {
                          for (const FileText &File : Files)
                            if (errorToBool(publish(File.Path)))
                              return;
                        });
  for (const FileText &File : Files)
    if (!HasTried || fs::exists(draftOf(File.Path)))
      if (Error Err = publish(File.Path))
        return Err;
  return Error::success();
}

Error pma::makeFolder(const Twine &Path) {
  if (std::error_code Failed =
          fs::create_directories(Path, /*IgnoreExisting=*/true, fs::all_all))
    return failure("cannot make the folder '" + Path + "'", Failed);
  return Error::success();
}

Error pma::writeFile(StringRef Path, StringRef Text, uint32_t Mode) {
  if (Error Err = writeDraft(Path, Text, Mode, /*Replaces=*/false))
    return Err;
  return publish(Path);
}

Expected<std::string> pma::keepCopy(const std::string &Name, StringRef Text,
                                    uint32_t Mode, StringRef RealPath) {
  for (unsigned Number = 0;; ++Number) {
    std::string Copy = Name + (Number ? "." + std::to_string(Number) : "");
    if (!fs::exists(Copy) && !fs::is_symlink_file(Copy)) {
      if (Error Err = writeFile(Copy, Text, Mode))
        return Err;
      return Copy;
    }
    if (expectedToOptional(readFile(Copy)) == Text &&
        !fs::equivalent(Copy, RealPath))
      return Copy;
  }
}

std::string pma::hashOf(StringRef Text) {
  return utohexstr(xxh3_64bits(Text), /*LowerCase=*/true, /*Width=*/16);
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
