#include "driver/test/TestScript.h"

#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include <cstring>

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;

Expected<TestScript> TestScript::open(const Config &C, const Workspace &W) {
  TestScript T;
  T.IsCommand = C.TestCommand.has_value();
  if (C.TestCommand) {
    T.Text = *C.TestCommand;
    T.Setup.Command = {C.Shell, "-c", T.Text, "test"};
  } else {
    SmallString<128> Path(C.TestProgram);
    std::error_code Failed = fs::make_absolute(Path);
    if (Failed || (Failed = fs::access(Path, fs::AccessMode::Exist)))
      return failure("cannot run the test '" + C.TestProgram + "'", Failed);
    if (fs::is_directory(Path))
      return failure("cannot run the test '" + C.TestProgram +
                     "': it is a folder");
    if (!fs::can_execute(Path))
      return failure("cannot run the test '" + C.TestProgram +
                     "': it is not executable; use chmod +x, and give the test "
                     "before the files");
    if (Error Err = W.checkDistinct(C.TestProgram, "the test"))
      return Err;
    T.Text = expectedToOptional(readFile(Path)).value_or("");
    if (StringRef(T.Text).starts_with("\177ELF"))
      T.Text.clear();
    // A shell makes nonsense of it, and may well exit with 0.
    if (T.Text.starts_with("\xFF\xFE") || T.Text.starts_with("\xFE\xFF"))
      return failure("cannot run the test '" + C.TestProgram +
                     "': the script is UTF-16; convert it to UTF-8");
    sys::path::remove_dots(Path);
    T.Setup.Command = {Path.str().str()};
  }
  for (const InputFile &File : W.files()) {
    // A name must not pass for an option.
    if (C.Speaks == Dialect::Native)
      T.Setup.Command.push_back((File.TestPath.front() == '-' ? "./" : "") +
                                File.TestPath);
    T.Setup.Paths.push_back(File.TestPath);
    T.Setup.Modes.push_back(File.Mode);
  }
  T.Setup.KeepFolders = C.SaveTemps;
  return T;
}

std::unique_ptr<Workers> TestScript::makeWorkers(unsigned Jobs) {
  return poolFor(Setup, Jobs);
}

std::string TestScript::likelyCause(const TestRun &Run) const {
  StringRef Script = Text;
  if (Script.starts_with("\xEF\xBB\xBF"))
    return "the script starts with a byte-order mark, which hides its #! line";
  if (Script.contains('\r'))
    return "the script has CRLF or CR line ends; convert them to LF";
  if (Run.How == TestRun::NotStarted)
    return Run.Code == ENOENT && Script.starts_with("#!") &&
                   StringRef(Run.Output).starts_with("cannot run")
               ? "the interpreter in its #! line does not exist"
               : "";
  if (Run.How == TestRun::TimedOut)
    return "raise --timeout if the test needs longer";
  if (Run.How == TestRun::OutOfMemory)
    return "raise --memory-limit if the test needs more";
  SmallVector<StringRef> Words;
  SplitString(Script, Words, " \t\n\"'`;|&<>()=");
  for (StringRef Word : Words) {
    StringRef Path = Word;
    Path.consume_front("./");
    for (const std::string &Copy : Setup.Paths)
      if (Path == sys::path::filename(Copy) && !is_contained(Setup.Paths, Path))
        return ("it names '" + Word + "', but in its folder that file is '" +
                Copy + "'")
            .str();
    if (sys::path::is_relative(Path) && fs::is_regular_file(Path) &&
        !is_contained(Setup.Paths, Path))
      return ("it names '" + Word +
              "', but runs in a folder that holds only the "
              "files to reduce; use an absolute path")
          .str();
  }
  if (!IsCommand && !Script.empty() && !Script.starts_with("#!"))
    return "the script has no #! line, so it was run by /bin/sh";
  return "";
}

Error TestScript::explainRejection(const TestRun &Run) const {
  std::string Message;
  raw_string_ostream OS(Message);
  if (Run.How == TestRun::NotStarted) {
    OS << Run.Output;
  } else {
    OS << "the test fails on the original: ";
    if (Run.How == TestRun::Exited)
      OS << "it exits with " << Run.Code << ", and 0 means interesting";
    else if (Run.How == TestRun::Signalled)
      OS << "it is killed by signal " << Run.Code << " (" << strsignal(Run.Code)
         << ')';
    else if (Run.How == TestRun::OutOfMemory)
      OS << "it takes too much memory";
    else
      OS << "it times out";
    if (!Run.Output.empty())
      OS << "\nits output ends with:\n" << StringRef(Run.Output).rtrim();
  }
  if (std::string Cause = likelyCause(Run); !Cause.empty())
    OS << "\nnote: " << Cause;
  return failure(Message);
}
