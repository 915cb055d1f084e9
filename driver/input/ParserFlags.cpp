#include "driver/input/ParserFlags.h"
#include "compat/ClangOptions.h"
#include "driver/input/CompilerDefaults.h"
#include "driver/input/Compilers.h"
#include "runtime/parser/Protocol.h"
#include "runtime/support/Paths.h"
#include "clang/Basic/LangStandard.h"
#include "clang/Tooling/JSONCompilationDatabase.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Regex.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;
using namespace pma;

using Flags = Words;

namespace {

/// What compiler commands say about a file.
struct Hints {
  std::string Compiler, Language, Standard, Target;
  Flags Others;
  /// The flags by which the compiler chooses its own headers.
  Flags ForHeaders;
  /// CUDA is compiled for the GPU, and not for the host.
  bool ForDevice = false;
};

} // namespace

/// Whether \p Flag changes what parses. No other flag reaches the parser, so
/// none can make it load a plugin or write a file.
static bool changesLanguage(StringRef Flag) {
  return Flag.starts_with("-Werror=") || Flag.starts_with("-Wno-") ||
         Flag == "-pedantic-errors" || Flag.starts_with("-nostdinc") ||
         Flag.starts_with("-fobjc-runtime=") || isDialectFlag(Flag) ||
         compat::isFlagOfOlderClang(Flag);
}

/// Relative paths start at \p Folder. The first compiler, standard and target
/// win, since the buggy compiler tends to come first.
static void gather(ArrayRef<std::string> Command, StringRef Folder, Hints &H) {
  auto Fill = [](std::string &Slot, StringRef Value) {
    if (Slot.empty() && !Value.contains('$'))
      Slot = Value;
  };
  for (size_t I = 0; I < Command.size(); ++I) {
    // Scripts keep flags in variables, too: FLAGS="-O2 -std=c++20".
    StringRef Word = StringRef(Command[I]).rtrim(";)");
    if (auto [Name, Value] = Word.split('=');
        !Name.starts_with("-") && Value.starts_with("-")) {
      gather(splitWords(Value), Folder, H);
      continue;
    }
    if (choosesHeaders(Word) && Word != "-B" && !Word.contains('$') &&
        !Word.starts_with("--target="))
      H.ForHeaders.push_back(Word.str());
    StringRef Value;
    auto Takes = [&](StringRef Flag) {
      if (!Word.starts_with(Flag))
        return false;
      Value = Word == Flag && I + 1 < Command.size() ? StringRef(Command[I + 1])
                                                     : Word.substr(Flag.size());
      return !Value.empty() && !Value.contains('$');
    };
    if (Takes("-std=") || Takes("--std=")) {
      if (clang::LangStandard::getLangStandardForName(Value))
        Fill(H.Standard, Value);
    } else if (Takes("--target=") || Takes("-target") || Takes("-triple")) {
      if (!Value.starts_with("-"))
        Fill(H.Target, Value);
    } else if (Takes("-x")) {
      if (is_contained(
              {"c", "c++", "objective-c", "objective-c++", "cl", "cuda"},
              Value))
        Fill(H.Language, Value);
    } else if (Takes("-I") || Takes("-isystem") || Takes("-iquote")) {
      H.Others.push_back((Word.starts_with("-isystem") ? "-isystem" : "-I") +
                         absolutePath(Value, Folder));
    } else if (Takes("-D") || Takes("-U")) {
      H.Others.push_back((Word.take_front(2) + Value).str());
    } else if (Word == "-fcuda-is-device" || Word == "--cuda-device-only") {
      H.ForDevice = true;
    } else if (changesLanguage(Word)) {
      H.Others.push_back(Word.str());
    } else if (StringRef Program = Word.substr(Word.rfind('=') + 1);
               hasCompilersName(Program) || isGCCFrontEnd(Program)) {
      Fill(H.Compiler, Program);
    }
  }
}

static void gatherFromDatabase(const InputFile &File, Hints &H) {
  namespace tooling = clang::tooling;
  for (StringRef Folder = sys::path::parent_path(File.RealPath);
       !Folder.empty(); Folder = sys::path::parent_path(Folder))
    for (StringRef Name :
         {"/compile_commands.json", "/build/compile_commands.json"}) {
      std::string Ignored;
      auto Database = tooling::JSONCompilationDatabase::loadFromFile(
          (Folder + Name).str(), Ignored, tooling::JSONCommandLineSyntax::Gnu);
      if (!Database)
        continue;
      for (const tooling::CompileCommand &Entry :
           Database->getCompileCommands(File.RealPath))
        return gather(Entry.CommandLine, Entry.Directory, H);
    }
}

static Hints hintsFor(const InputFile &File, StringRef TestText) {
  Hints H;
  for (StringRef Prefix : {"CREDUCE_", "CVISE_"}) {
    auto Variable = [&](StringRef Name) {
      return sys::Process::GetEnv((Prefix + Name).str()).value_or("");
    };
    if (H.Target.empty())
      H.Target = Variable("TARGET_TRIPLE");
    std::string Folders = Variable("INCLUDE_PATH");
    for (StringRef Folder : split(Folders, ':'))
      if (!Folder.empty())
        H.Others.push_back(("-I" + Folder).str());
  }
  SmallString<128> Here;
  if (!sys::fs::current_path(Here))
    for (StringRef Line : split(TestText, '\n'))
      if (!Line.ltrim().starts_with("#"))
        gather(splitWords(Line.rtrim("\\\r")), Here, H);
  gatherFromDatabase(File, H);
  return H;
}

/// The flags that let \p Files include one another, wherever they lie. A test
/// that runs a build system does not show which flags that gives.
static Flags flagsForOwnHeaders(ArrayRef<InputFile> Files) {
  static const Regex Include("^[ \t]*#[ \t]*include[ \t]*[\"<]([^\">]+)",
                             Regex::Newline);
  StringSet<> Wanted;
  for (const InputFile &File : Files.size() > 1 ? Files : Files.take_front(0)) {
    const std::string Text =
        expectedToOptional(readFile(File.RealPath)).value_or("");
    SmallVector<StringRef, 2> Match;
    // A header of the system must not be hidden by one of the same name.
    for (StringRef Line : split(Text, '\n'))
      if (Line.contains("include") && Include.match(Line, &Match) &&
          !sys::fs::exists(sys::path::parent_path(File.RealPath) + "/" +
                           Match[1]) &&
          (Line.contains('"') || !sys::fs::exists("/usr/include/" + Match[1])))
        Wanted.insert(Match[1]);
  }
  Flags Found;
  for (const InputFile &File : Files)
    for (auto [Place, Character] : enumerate(File.RealPath))
      if (Character == '/' && Wanted.contains(File.RealPath.substr(Place + 1)))
        if (std::string Flag = "-I" + File.RealPath.substr(0, Place + 1);
            !is_contained(Found, Flag))
          Found.push_back(Flag);
  return Found;
}

/// What the compiler that \p H names assumes.
static const CompilerDefaults &defaultsFor(const Hints &H) {
  static const CompilerDefaults Unknown;
  if (H.Compiler.empty())
    return Unknown;
  Flags Given = H.ForHeaders;
  if (!H.Target.empty() && isClang(H.Compiler))
    Given.push_back("--target=" + H.Target);
  return defaultsOf(H.Compiler, StringRef(H.Language).ends_with("++"), Given);
}

static Flags flagsOf(const Hints &H) {
  Flags Result{"-x", H.Language};
  const CompilerDefaults &Compiler = defaultsFor(H);
  const bool IsCXX =
                 H.Language == "cuda" || StringRef(H.Language).ends_with("++"),
             IsPlain = H.Language == "c" || H.Language == "c++";
  if (!H.Standard.empty() && StringRef(H.Standard).contains("++") == IsCXX)
    Result.push_back("-std=" + H.Standard);
  else if (IsPlain && !Compiler.Standard.empty())
    Result.push_back("-std=" + Compiler.Standard);
  // For CUDA, the driver's target is that of the host.
  if (!H.Target.empty() && !H.ForDevice)
    Result.push_back("--target=" + H.Target);
  if (H.Language == "cuda")
    append_range(Result,
                 Flags{H.ForDevice ? "--cuda-device-only" : "--cuda-host-only",
                       "-nocudainc", "-nocudalib"});
  if (IsCXX && Compiler.IsClang)
    append_range(Result, compat::flagsToParseAsClang(Compiler.Major));
  append_range(Result, H.Others);
  if (IsPlain)
    append_range(Result, headerFlagsOf(Compiler));
  return Result;
}

/// What a compiler for \p Language may provide unasked.
static std::vector<Flags> extensionsOf(StringRef Language) {
  if (Language == "cuda")
    return {{"-include", CUDAHeaderPath.str()},
            // Before CUDA 9.2, a launch called cudaConfigureCall.
            {"-Xclang", "-target-sdk-version=9.0"}};
  if (Language.starts_with("objective-c"))
    return {{"-fobjc-runtime=macosx-10.15", "-fblocks"}};
  return {};
}

/// The flags that \p H suggests; then, if those give errors, what else to try.
static std::vector<Flags> alternatives(Hints H, bool Sure) {
  // A cross compiler's headers are for its own target.
  if (const std::string &Own = defaultsFor(H).Target;
      H.Target.empty() && !Own.empty() &&
      Triple(Own).getArch() != Triple(LLVM_HOST_TRIPLE).getArch())
    H.Target = Own;
  std::vector<Flags> List{flagsOf(H)};
  if (!H.Target.empty()) {
    H.Target.clear();
    List.push_back(flagsOf(H));
  }
  if (!Sure && H.Language == "c") {
    H.Language = "c++";
    List.push_back(flagsOf(H));
  }
  for (const Flags &More : extensionsOf(H.Language))
    append_range(List.emplace_back(flagsOf(H)), More);
  if (H.Standard.empty() && H.Language != "cl")
    for (const std::string &Standard : StringRef(H.Language).ends_with("c")
                                           ? Flags{"gnu89", "gnu23"}
                                           : Flags{"gnu++23", "gnu++98"}) {
      H.Standard = Standard;
      List.push_back(flagsOf(H));
    }
  return List;
}

/// \p Choices holds each file's alternatives, of which it takes the \p Nth.
static WayToParse readingOf(const std::string &Parser,
                            ArrayRef<InputFile> Files,
                            ArrayRef<std::vector<Flags>> Choices, size_t Nth) {
  WayToParse Result{Parser};
  for (auto [File, List] : zip(Files, Choices)) {
    Flags Chosen =
        List.empty() ? Flags() : List[std::min(Nth, List.size() - 1)];
    if (Parser != helperPath("pma-parser"))
      erase_if(Chosen, compat::isFlagOfOlderClang);
    Result.Files.push_back({File.RealPath, Chosen});
  }
  return Result;
}

std::vector<WayToParse>
pma::guessReadings(ArrayRef<InputFile> Files, StringRef TestText,
                   const std::optional<std::string> &Explicit) {
  bool HasSources = any_of(Files, [](const InputFile &File) {
    return !languageOf(File.TestPath).empty() && !isHeaderPath(File.TestPath);
  });
  std::vector<std::vector<Flags>> Choices;
  size_t Count = 0;
  Words Parsers;
  const Flags ForOwnHeaders = Explicit ? Flags() : flagsForOwnHeaders(Files);
  for (const InputFile &File : Files) {
    std::vector<Flags> &List = Choices.emplace_back();
    StringRef Language = languageOf(File.TestPath);
    // A header is read through the sources that include it.
    if (Language.empty() ? HasSources || !Explicit
                         : HasSources && isHeaderPath(File.TestPath))
      continue;
    Hints H = hintsFor(File, TestText);
    append_range(H.Others, ForOwnHeaders);
    const bool Sure = !H.Language.empty() || !isHeaderPath(File.TestPath);
    if (H.Language.empty())
      H.Language = Language;
    if (Parsers.empty())
      Parsers = parsersFor(defaultsFor(H));
    if (Explicit) {
      List = {{"-x", Language.empty() ? "c++" : Language.str()}};
      append_range(List.back(), splitWords(*Explicit));
    } else {
      List = alternatives(H, Sure);
    }
    Count = std::max(Count, List.size());
  }
  // Another Clang with the likeliest flags goes before other flags.
  std::vector<WayToParse> Readings;
  for (const std::string &Parser : Parsers)
    Readings.push_back(readingOf(Parser, Files, Choices, 0));
  for (size_t Nth = 1; Nth < Count; ++Nth)
    Readings.push_back(readingOf(Parsers.front(), Files, Choices, Nth));
  return Readings;
}
