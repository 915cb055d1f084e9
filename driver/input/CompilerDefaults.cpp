#include "driver/input/CompilerDefaults.h"
#include "driver/input/Compilers.h"
#include "driver/support/Files.h"
#include "runtime/recipe/Launchers.h"
#include "runtime/support/Process.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include <map>
#include <unistd.h>

using namespace llvm;
using namespace pma;

/// All that \p Command prints within a few seconds.
static std::string outputOf(const Words &Command) {
  constexpr double Seconds = 10;
  Words Line{"/bin/sh", "-c", R"(LC_ALL=C exec "$@" 2>&1 </dev/null)", "-"};
  append_range(Line, Command);
  auto Process = expectedToOptional(Helper::start(Line));
  std::string Output;
  if (!Process)
    return Output;
  const int Channel = (*Process)->channel();
  char Buffer[BUFSIZ];
  for (ssize_t Bytes = 0; waitForInput(Channel, Seconds) &&
                          (Bytes = read(Channel, Buffer, sizeof(Buffer))) > 0;)
    Output.append(Buffer, Bytes);
  (*Process)->kill();
  return Output;
}

/// The rest of the first line of \p Output that starts with \p Label.
static StringRef valueAfter(StringRef Output, const Twine &Label) {
  return Output.split(("\n" + Label).str()).second.split('\n').first;
}

static unsigned numberOfMacro(StringRef Output, StringRef Name) {
  unsigned Number = 0;
  valueAfter(Output, "#define " + Name + " ").consumeInteger(10, Number);
  return Number;
}

/// A draft has a date between those of two standards, and counts as the later.
static std::string standardIn(StringRef Output, bool ForCXX) {
  using Edition = std::pair<unsigned, StringRef>;
  constexpr Edition OfC[] = {{199409, "89"}, {199901, "99"}, {201112, "11"},
                             {201710, "17"}, {202311, "23"}, {~0U, "2y"}},
                    OfCXX[] = {{199711, "++98"}, {201103, "++11"},
                               {201402, "++14"}, {201703, "++17"},
                               {202002, "++20"}, {202302, "++23"},
                               {~0U, "++26"}};
  const unsigned Date =
      numberOfMacro(Output, ForCXX ? "__cplusplus" : "__STDC_VERSION__");
  const ArrayRef<Edition> Editions = ForCXX ? ArrayRef(OfCXX) : ArrayRef(OfC);
  return "gnu" + find_if(Editions, [&](const Edition &E) {
                   return Date <= E.first;
                 })->second.str();
}

static CompilerDefaults defaultsIn(StringRef Output, bool ForCXX) {
  CompilerDefaults Found;
  Found.IsClang = numberOfMacro(Output, "__clang__");
  Found.Major =
      numberOfMacro(Output, Found.IsClang ? "__clang_major__" : "__GNUC__");
  if (!Found.Major)
    return Found;
  Found.Standard = standardIn(Output, ForCXX);
  Found.Target = valueAfter(Output, "Target: ");
  const StringRef List = Output.split("#include <...> search starts here:\n")
                             .second.split("End of search list.")
                             .first;
  Words *Folders = &Found.EarlyFolders;
  for (StringRef Line : split(List.trim(), '\n')) {
    // A parser has built-in headers of its own, and could not read these.
    if (StringRef Folder = Line.trim(); Folder.ends_with("/include-fixed") ||
                                        sys::fs::exists(Folder + "/stdarg.h"))
      Folders = &Found.LateFolders;
    else if (!Folder.empty())
      Folders->push_back(Folder.str());
  }
  return Found;
}

bool pma::choosesHeaders(StringRef Flag) {
  return any_of(std::array{"--target=", "-stdlib=", "--sysroot=", "-nostdinc",
                           "--gcc-", "-B", "-m32"},
                [&](StringRef Start) { return Flag.starts_with(Start); });
}

const CompilerDefaults &pma::defaultsOf(StringRef Program, bool ForCXX,
                                        const Words &Flags) {
  static std::map<Words, CompilerDefaults> Answers;
  Words Question{unmasked(Program)};
  for (auto [I, Flag] : enumerate(Flags))
    if (choosesHeaders(Flag) || (I && Flags[I - 1] == "-B"))
      Question.push_back(Flag);
  if (!isGCCFrontEnd(Program))
    Question.emplace_back(ForCXX ? "-xc++" : "-xc");
  append_range(Question, Words{"-E", "-dM", "-v", "/dev/null"});
  auto [Answer, IsNew] = Answers.try_emplace(Question);
  if (IsNew && isNativeProgram(Program))
    Answer->second = defaultsIn(outputOf(Question), ForCXX);
  return Answer->second;
}

const CompilerDefaults &pma::defaultsOf(const CompileCommand &Command) {
  return defaultsOf(compilerFor(Command).program(), Command.isCXX(),
                    Command.flagWords());
}

bool pma::isStandardFlag(StringRef Flag) {
  return Flag.starts_with("-std=") || Flag.starts_with("--std") ||
         Flag == "-ansi";
}

CompileCommand pma::withStandard(CompileCommand Command) {
  const StringRef Language = languageOf(Command.Sources.front());
  if (none_of(Command.flagWords(), isStandardFlag) &&
      (Language == "c" || Language == "c++"))
    if (const std::string &Name = defaultsOf(Command).Standard; !Name.empty())
      Command.Flags.push_back({"-std=" + Name});
  return Command;
}

CompileCommand pma::withStandardForAnyVersion(CompileCommand Command) {
  // C17 only corrected the text of C11.
  constexpr std::pair<StringRef, StringRef> Drafts[] = {
      {"++17", "++1z"}, {"++20", "++2a"}, {"++23", "++2b"},
      {"++26", "++2c"}, {"17", "11"},     {"23", "2x"}};
  Command = withStandard(std::move(Command));
  for (Words &Flag : Command.Flags)
    for (auto [Name, Draft] : Drafts)
      if (StringRef Word = Flag.back();
          isStandardFlag(Flag.front()) && Word.consume_back(Name))
        Flag.back() = (Word + Draft).str();
  return Command;
}

Words pma::parsersFor(const CompilerDefaults &Compiler) {
  // From this release on, GCC has syntax and traits that Clang 19 lacks.
  constexpr unsigned FirstNewGCC = 14;
  Words Parsers{helperPath("pma-parser")};
  const std::string Newer = helperPath("pma-newer-parser");
  // A newer Clang refuses some code that its predecessors took.
  const bool IsOld =
      Compiler.Major && (Compiler.IsClang ? Compiler.Major <= LLVM_VERSION_MAJOR
                                          : Compiler.Major < FirstNewGCC);
  if (sys::fs::can_execute(Newer))
    Parsers.insert(IsOld ? Parsers.end() : Parsers.begin(), Newer);
  return Parsers;
}

Words pma::headerFlagsOf(const CompilerDefaults &Compiler) {
  Words Flags;
  for (const std::string &Folder : Compiler.EarlyFolders)
    Flags.push_back("-isystem" + Folder);
  for (const std::string &Folder : Compiler.LateFolders)
    Flags.push_back("-idirafter" + Folder);
  if (!Flags.empty())
    Flags.emplace_back("-nostdlibinc");
  return Flags;
}
