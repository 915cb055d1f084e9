#include "runtime/recipe/Launchers.h"
#include "runtime/support/Paths.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

constexpr StringRef InFolderScript =
    "for word; do shift; case $word in /*) ;; *) if [ -f \"$word\" ] || "
    "[ \"$last\" = -o ]; then word=$PWD/$word; fi ;; esac; "
    "set -- \"$@\" \"$word\"; last=$word; done; cd \"$0\" && exec \"$@\"";

Words pma::launcherIn(StringRef Folder) {
  return {"sh", "-c", InFolderScript.str(), Folder.str()};
}

bool pma::startsInFolder(ArrayRef<std::string> Command) {
  return Command.size() > 4 && Command[2] == InFolderScript;
}

bool pma::isShell(StringRef Program) {
  return is_contained({"sh", "bash", "dash"}, sys::path::filename(Program));
}

/// Whether \p Program only hands on the command that follows it.
static bool isLauncher(StringRef Program) {
  return is_contained({"ccache", "sccache", "buildcache", "distcc", "icecc",
                       "pma-cc", "nice", "ionice", "nohup", "time", "timeout",
                       "stdbuf", "exec", "libtool", "__run_co_compile"},
                      sys::path::filename(Program));
}

/// How many words the launcher that starts \p Command has, with its options.
static size_t lengthOfLauncher(ArrayRef<std::string> Command) {
  static const Regex OptionOrNumber("^(-|[0-9.]+[smhd]?$)"),
      TakesText("^(-[fos]|--(format|output|signal|tag|mode))$");
  size_t Length = 1;
  while (Length < Command.size() && OptionOrNumber.match(Command[Length]))
    Length += TakesText.match(Command[Length]) ? 2 : 1;
  return Length;
}

bool pma::isMask(StringRef Path) {
  SmallString<128> Real;
  return !sys::fs::real_path(Path, Real) && isLauncher(Real);
}

std::string pma::unmasked(StringRef Program) {
  if (ErrorOr<std::string> Path = sys::findProgramByName(Program);
      !Path || !isMask(*Path))
    return Program.str();
  std::string Folders = sys::Process::GetEnv("PATH").value_or("");
  for (StringRef Folder : split(Folders, ':'))
    if (ErrorOr<std::string> Path =
            sys::findProgramByName(sys::path::filename(Program), Folder);
        Path && !isMask(*Path))
      return *Path;
  return Program.str();
}

/// Takes what stands before the compiler off \p Command, and returns as much of
/// it as bears on the compile. It may change \p Folder.
static Words takeLaunchers(ArrayRef<std::string> &Command,
                           std::string &Folder) {
  static const Regex Assignment("^[A-Za-z_][A-Za-z0-9_]*="),
      Locale("^(LC_[A-Z]+|LANG|LANGUAGE)=");
  Words Kept;
  bool InEnv = false;
  auto Keep = [&](size_t Count) {
    if (!is_contained(Kept, "env"))
      Kept.emplace_back("env");
    append_range(Kept, Command.take_front(Count));
    return Count;
  };
  // The last word is the compiler, whatever it looks like.
  for (size_t Taken = 1; Taken && Command.size() > 1;
       Command = Command.drop_front(std::min(Taken, Command.size() - 1))) {
    StringRef Word = Command[0], Next = Command[1];
    Taken = 1;
    if (startsInFolder(Command)) {
      append_range(Kept, Command.take_front(Taken = 4));
    } else if (Word == "cd" && Command.size() > 3 && Command[2] == "&&") {
      Folder = absolutePath(Next, Folder);
      Taken = 3;
    } else if (InEnv && (Word == "-C" || Word == "--chdir")) {
      Folder = absolutePath(Next, Folder);
      Taken = 2;
    } else if (InEnv && Word.consume_front("--chdir=")) {
      Folder = absolutePath(Word, Folder);
    } else if (sys::path::filename(Word) == "cmake" && Next == "-E") {
      Taken = 2;
    } else if (isLauncher(Word)) {
      Taken = lengthOfLauncher(Command);
    } else if (sys::path::filename(Word) == "env") {
      InEnv = true;
    } else if (Locale.match(Word)) {
      // Messages must be in English, with plain quotes.
    } else if (Assignment.match(Word) ||
               (InEnv && Word.starts_with("-") && Word != "--")) {
      Taken = Keep(Word == "-u" || Word == "--unset" ? 2 : 1);
    } else if (Word != "--" && !(isShell(Word) && isLauncher(Next))) {
      Taken = 0;
    }
  }
  return Kept;
}

Words pma::takeCompiler(ArrayRef<std::string> &Command, std::string &Folder) {
  Words Compiler = takeLaunchers(Command, Folder);
  std::string Program = Command.front();
  for (StringRef Setting : Compiler)
    if (Setting.consume_front("PATH="))
      if (ErrorOr<std::string> Path =
              sys::findProgramByName(Program, to_vector(split(Setting, ':'))))
        Program = *Path;
  Compiler.push_back(unmasked(StringRef(Program).contains('/')
                                  ? absolutePath(Program, Folder)
                                  : Program));
  Command = Command.drop_front();
  if (!Command.empty() && Command.front() == "-cc1") {
    Compiler.emplace_back("-cc1");
    Command = Command.drop_front();
  }
  return Compiler;
}
