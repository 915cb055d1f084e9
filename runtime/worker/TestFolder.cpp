#include "runtime/worker/TestFolder.h"
#include <fstream>
#include <sys/stat.h>
#include <unistd.h>

using namespace pma;
namespace fs = std::filesystem;

fs::path pma::scratchFolder() {
  const char *Temporary = getenv("TMPDIR");
  std::error_code Ignored;
  return fs::absolute(Temporary && *Temporary ? Temporary : "/tmp", Ignored);
}

std::string pma::readStart(const fs::path &File, size_t MaxBytes) {
  std::error_code Failed;
  uintmax_t Size = fs::file_size(File, Failed);
  std::string Text(Failed ? 0 : std::min<uintmax_t>(Size, MaxBytes), '\0');
  std::ifstream(File, std::ios::binary)
      .read(Text.data(), std::streamsize(Text.size()));
  return Text;
}

void pma::removeTree(const fs::path &Folder) {
  std::error_code Failed;
  fs::remove_all(Folder, Failed);
  if (!Failed)
    return;
  fs::permissions(Folder, fs::perms::owner_all, Failed);
  for (fs::recursive_directory_iterator I(Folder, Failed), End; I != End;
       I.increment(Failed))
    if (fs::is_directory(I->symlink_status(Failed)))
      fs::permissions(I->path(), fs::perms::owner_all, Failed);
  fs::remove_all(Folder, Failed);
}

bool pma::refuse(TestRun &Run, const std::string &What, int Reason) {
  Run.How = TestRun::NotStarted;
  Run.Code = Reason;
  Run.Output = What + ": " + strerror(Reason);
  return false;
}

static bool writeWhole(const fs::path &Path, llvm::StringRef Text) {
  std::ofstream File(Path, std::ios::binary);
  File.write(Text.data(), std::streamsize(Text.size()));
  File.close();
  return bool(File);
}

TestFolder::~TestFolder() {
  unsetenv("PMA_PROFILE");
  if (!Root.empty() && !Setup.KeepFolders)
    removeTree(Root);
}

bool TestFolder::enter(const fs::path &Scratch, const std::string &Wanted,
                       TestRun &Run) {
  std::string New = Scratch / "pma-XXXXXX";
  if (mkdir(Wanted.c_str(), 0700) == 0)
    New = Wanted;
  else if (!mkdtemp(New.data()))
    return refuse(Run, "cannot make a folder in '" + Scratch.string() + "'",
                  errno);
  std::error_code Failed;
  Root = fs::canonical(New, Failed);
  fs::path Folder =
      Setup.SharedFolder.empty() ? Root / "test" : fs::path(Setup.SharedFolder);
  fs::create_directory(Folder, Failed);
  for (size_t I = 0; I < std::min(Test.Files.size(), Setup.Paths.size()); ++I) {
    fs::path Path = Folder / Setup.Paths[I];
    fs::create_directories(Path.parent_path(), Failed);
    if (!writeWhole(Path, Test.Files[I]))
      return refuse(Run, "cannot write '" + Path.string() + "'", errno);
    fs::permissions(Path, fs::perms(Setup.Modes[I]), Failed);
  }
  if (!fs::create_directory(Root / "tmp", Failed) || chdir(Folder.c_str()))
    return refuse(Run, "cannot enter '" + Folder.string() + "'", errno);
  setenv("PWD", Folder.c_str(), 1);
  for (const char *Name : {"TMPDIR", "TMP", "TEMP"})
    setenv(Name, (Root / "tmp").c_str(), 1);
  if (!Test.Request.WantsProfile)
    return true;
  // A confined program may write to this file, but could not make it.
  setenv("PMA_PROFILE", profile().c_str(), 1);
  return writeWhole(profile(), "") ||
         refuse(Run, "cannot write '" + profile() + "'", errno);
}

void TestFolder::inspect(TestRun &Run) const {
  constexpr size_t MaxProfileBytes = 1 << 26;
  if (Test.Request.WantsProfile)
    Run.Profile = readStart(profile(), MaxProfileBytes);
  if (Run.How != TestRun::Exited)
    return;
  // On a full disk a compile fails, and a log lacks what a guard looks for.
  if (!writeWhole(Root / "room", "?") && (errno == ENOSPC || errno == EDQUOT))
    refuse(Run,
           "the test has no room in '" + Root.parent_path().string() +
               "', for which TMPDIR can name another folder",
           errno);
  else if (Test.Request.WantsDiagnostics)
    readLogs(Run);
}

void TestFolder::readLogs(TestRun &Run) const {
  constexpr size_t MaxFiles = 32;
  std::vector<fs::path> Left;
  std::error_code Failed;
  for (fs::directory_iterator I(Root / "test", Failed), End;
       I != End && Left.size() < MaxFiles; I.increment(Failed))
    if (fs::is_regular_file(I->symlink_status(Failed)) &&
        !llvm::is_contained(Setup.Paths, I->path().filename().string()))
      Left.push_back(I->path());
  llvm::sort(Left);
  std::string Logs = Run.Output;
  for (const fs::path &File : Left)
    if (readStart(File, 4) != "\177ELF")
      Logs += "\n" + readStart(File, MaxLogBytes);
    else
      Run.Linked |= access(File.c_str(), X_OK) == 0;
  Program Text;
  for (const std::string &File : Test.Files)
    Text.addFile(File);
  Run.Diagnostics = readDiagnostics(Logs, Text, Setup.Paths);
}
