#include "runtime/worker/RelayedCall.h"
#include "runtime/check/Job.h"
#include "runtime/recipe/CompileCommand.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include <filesystem>
#include <set>
#include <sys/stat.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;
namespace fs = std::filesystem;

/// Splits the contents of a file such as /proc/self/cmdline.
static Words wordsOf(StringRef Contents) {
  Contents.consume_back(StringRef("", 1));
  const auto Parts = split(Contents, '\0');
  return {Parts.begin(), Parts.end()};
}

/// The path of the program \p Name, for a process with these \p Settings.
static std::string findProgram(StringRef Name, ArrayRef<std::string> Settings) {
  SmallVector<StringRef> Folders;
  for (StringRef Setting : Settings)
    if (Setting.consume_front("PATH="))
      Setting.split(Folders, ':');
  const ErrorOr<std::string> Path = sys::findProgramByName(Name, Folders);
  return Path ? *Path : "";
}

/// The one source that \p What compiles. It is empty unless the compiler itself
/// opens that file, and needs no other file that may be new each time.
static std::string sourceOf(const Invocation &What) {
  std::error_code Ignored;
  // A cache such as ccache goes by a compiler's name too.
  const std::string Name =
      fs::canonical(fs::path(What.Folder) / What.Command.front(), Ignored)
          .filename();
  auto Has = [&](StringRef Flag) { return is_contained(What.Command, Flag); };
  const bool Compiles =
      Name.starts_with("cc1") ||
      (Name.starts_with("clang") &&
       (Has("-cc1") || Has("-c") || Has("-S") || Has("-fsyntax-only")));
  std::set<StringRef> Sources;
  for (StringRef Word : drop_begin(What.Command)) {
    if (Word.starts_with("@") || Word.contains("/dev/fd/"))
      return "";
    if (!languageOf(Word).empty() &&
        fs::is_regular_file(fs::path(What.Folder) / Word.str(), Ignored))
      Sources.insert(Word);
  }
  return Compiles && !Has("-E") && Sources.size() == 1 ? Sources.begin()->str()
                                                       : "";
}

/// GCC's driver gives each file of assembly a new name.
static void redirectOutput(Invocation &What) {
  auto Flag = find(What.Command, "-o");
  if (sys::path::filename(What.Command.front()).starts_with("cc1") &&
      What.Command.end() - Flag > 1 && Flag[1].ends_with(".s"))
    What.Output = std::exchange(
        Flag[1], "/dev/fd/" + std::to_string(resident::OutputDescriptor));
}

std::optional<Invocation> pma::invocationOf(pid_t Relay,
                                            const resident::Streams &Streams) {
  const fs::path Process = "/proc/" + std::to_string(Relay);
  const Words Given = wordsOf(contentsOf(Process / "cmdline"));
  // The name under which a compiler runs tells it the language.
  if (Given.size() < 3 || Given[1].empty() ||
      sys::path::filename(Given[1]) != sys::path::filename(Given[2]))
    return std::nullopt;
  std::error_code Ignored;
  Invocation What{.Command = ArrayRef(Given).drop_front(2),
                  .Streams = Streams,
                  .Folder = fs::read_symlink(Process / "cwd", Ignored),
                  .From = Surroundings{
                      .Environment = wordsOf(contentsOf(Process / "environ"))}};
  What.From->Folder = What.Folder;
  for (auto [Resource, Limit] : enumerate(What.From->Limits))
    if (rlimit Read{};
        !prlimit(Relay, decltype(RLIMIT_AS)(Resource), nullptr, &Read))
      Limit = {Read.rlim_cur, Read.rlim_max};
  What.Command.front() = findProgram(Given[1], What.From->Environment);
  What.Source = sourceOf(What);
  redirectOutput(What);
  return What.Source.empty() ? std::nullopt : std::optional(What);
}

bool pma::tellsOnlyStatus(const Invocation &What, int Output) {
  struct stat Nowhere{}, Own{};
  stat("/dev/null", &Nowhere);
  fstat(Output, &Own);
  auto IsUnread = [&](int Stream) {
    struct stat It{};
    return !fstat(Stream, &It) &&
           any_of(std::array{Nowhere, Own}, [&](auto &Other) {
             return It.st_dev == Other.st_dev && It.st_ino == Other.st_ino;
           });
  };
  const auto Flag = find(What.Command, "-o");
  const bool WritesNothing = What.Command.end() - Flag > 1
                                 ? Flag[1] == "/dev/null"
                                 : is_contained(What.Command, "-fsyntax-only");
  return WritesNothing && IsUnread(What.Streams[STDOUT_FILENO]) &&
         IsUnread(What.Streams[STDERR_FILENO]);
}
