#include "driver/project/Mirror.h"
#include "driver/support/Files.h"
#include "runtime/recipe/CompileCommand.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/FormatVariadic.h"
#include <filesystem>
#include <map>

using namespace llvm;
using namespace pma;

namespace stdfs = std::filesystem;

namespace {

/// Walks a folder. After a failure it does no more.
class Copier {
public:
  Copier(stdfs::path From, stdfs::path To)
      : From(std::move(From)), To(std::move(To)) {}

  Error run() {
    copyFolder("");
    return Failed ? failure("cannot copy '" + Current.string() + "'", Failed)
                  : Error::success();
  }

  /// If set, only this is done with each file, and nothing is written.
  std::function<void(const stdfs::directory_entry &)> Look;
  std::function<bool(const stdfs::path &)> Skips = [](const stdfs::path &) {
    return false;
  };

private:
  using Entries = std::map<stdfs::path, stdfs::directory_entry>;

  Entries entriesIn(const stdfs::path &Folder) {
    Entries Found;
    for (stdfs::directory_iterator I(Current = Folder, Failed), End;
         !Failed && I != End; I.increment(Failed))
      Found[I->path().filename()] = *I;
    return Found;
  }

  void copyFolder(const stdfs::path &Folder) {
    Entries Wanted = entriesIn(From / Folder);
    std::erase_if(
        Wanted, [&](const auto &Entry) { return Skips(Entry.second.path()); });
    if (!Look && !Failed)
      removeOthers(To / Folder, Wanted);
    for (const auto &[Name, Entry] : Wanted) {
      if (Failed)
        return;
      const stdfs::file_type Type = typeOf(Current = Entry.path());
      if (Type == stdfs::file_type::directory)
        copyFolder(Folder / Name);
      else if (Type == stdfs::file_type::regular)
        Look ? Look(Entry) : copyFile(Entry, To / Folder / Name);
      else if (Type == stdfs::file_type::symlink && !Look)
        copyLink(Entry.path(), To / Folder / Name);
    }
  }

  static stdfs::file_type typeOf(const stdfs::path &Path) {
    std::error_code Missing;
    return stdfs::symlink_status(Path, Missing).type();
  }

  void removeOthers(const stdfs::path &Folder, const Entries &Wanted) {
    stdfs::create_directories(Current = Folder, Failed);
    if (!Failed)
      stdfs::permissions(Folder, stdfs::perms::owner_all,
                         stdfs::perm_options::add, Failed);
    for (const auto &[Name, Old] : Failed ? Entries() : entriesIn(Folder))
      if (!Failed &&
          (!Wanted.contains(Name) || typeOf(Wanted.at(Name)) != typeOf(Old)))
        stdfs::remove_all(Current = Old.path(), Failed);
  }

  void copyFile(const stdfs::directory_entry &File, const stdfs::path &Copy) {
    std::error_code Missing;
    const stdfs::file_time_type Time = File.last_write_time(Failed);
    if (Failed || (stdfs::last_write_time(Copy, Missing) == Time &&
                   stdfs::file_size(Copy, Missing) == File.file_size(Missing)))
      return;
    stdfs::remove(Copy, Missing);
    if (stdfs::copy_file(File, Copy, Failed))
      stdfs::last_write_time(Copy, Time, Failed);
  }

  void copyLink(const stdfs::path &Link, const stdfs::path &Copy) {
    stdfs::path Target = stdfs::read_symlink(Link, Failed);
    const stdfs::path Full = (Link.parent_path() / Target).lexically_normal(),
                      Inside = Full.lexically_relative(From);
    if (Inside.empty() || *Inside.begin() == "..")
      Target = Full;
    else if (Target.is_absolute())
      Target = To / Inside;
    std::error_code Missing;
    if (Failed || stdfs::read_symlink(Copy, Missing) == Target)
      return;
    stdfs::remove(Copy, Missing);
    stdfs::create_symlink(Target, Copy, Failed);
  }

  stdfs::path From, To, Current;
  std::error_code Failed;
};

} // namespace

Error pma::mirror(const std::string &From, const std::string &To) {
  return Copier(From, To).run();
}

static bool isConfigured(const stdfs::path &Path) {
  std::error_code Missing;
  return Path.filename() == "CMakeCache.txt" ||
         stdfs::exists(Path / "meson-private", Missing) ||
         (stdfs::exists(Path / "CMakeCache.txt", Missing) &&
          !stdfs::exists(Path / "CMakeLists.txt", Missing)) ||
         (Path.filename() == "CMakeFiles" &&
          stdfs::exists(Path.parent_path() / "CMakeCache.txt", Missing));
}

Words pma::filesBelow(const std::string &Folder) {
  Words Files;
  Copier Walk(Folder, "");
  Walk.Look = [&](const stdfs::directory_entry &File) {
    Files.push_back(File.path());
  };
  consumeError(Walk.run());
  return Files;
}

Expected<Words> pma::copyProject(const std::string &From, const std::string &To,
                                 const std::string &Output) {
  Words Configured;
  Copier Walk(From, To);
  Walk.Skips = [&](const stdfs::path &Path) {
    if (isConfigured(Path))
      Configured.push_back(Path.lexically_relative(From));
    return Path == Output || isConfigured(Path);
  };
  if (Error Err = Walk.run())
    return Err;
  const stdfs::file_time_type Now = stdfs::file_time_type::clock::now();
  std::error_code Failed;
  for (const std::string &File : filesBelow(To))
    if (!Failed && !languageOf(File).empty() && !isHeaderPath(File))
      stdfs::last_write_time(File, Now, Failed);
  if (Failed)
    return failure("cannot renew the sources in '" + To + "'", Failed);
  return Configured;
}

Expected<std::string> pma::fingerprintOf(const std::string &From,
                                         const std::string &Output) {
  std::string Listing;
  Copier Walk(From, "");
  // Git writes to its folder even when it is only asked something.
  Walk.Skips = [&](const stdfs::path &Path) {
    return Path == Output || Path.filename() == ".git" || isConfigured(Path);
  };
  Walk.Look = [&](const stdfs::directory_entry &File) {
    std::error_code Missing;
    Listing +=
        formatv("{0} {1} {2}\n", File.path().string(), File.file_size(Missing),
                File.last_write_time(Missing).time_since_epoch().count());
  };
  if (Error Err = Walk.run())
    return Err;
  return hashOf(Listing);
}
