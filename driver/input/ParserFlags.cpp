#include "driver/input/ParserFlags.h"
#include "compat/ClangOptions.h"
#include "runtime/recipe/CompileCommand.h"
#include "runtime/support/Paths.h"
#include "clang/Basic/LangStandard.h"
#include "clang/Tooling/JSONCompilationDatabase.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

using Flags = Words;

namespace {

/// What compiler commands say about a file.
struct Hints {
  std::string Compiler, Language, Standard, Target;
  Flags Others;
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

static bool namesCompiler(StringRef Word) {
  static const Regex Name(R"((^|/)(clang|clang\+\+|gcc|g\+\+)(-[0-9]+)?$)");
  return Name.match(Word);
}

/// The major version that the path of \p Compiler tells, if that is a Clang.
static std::optional<unsigned> clangVersionOf(StringRef Compiler) {
  static const Regex Versioned(R"((clang|clang\+\+|llvm)-([0-9]+))");
  SmallString<128> Real;
  if (Compiler.empty())
    return std::nullopt;
  if (ErrorOr<std::string> Path = sys::findProgramByName(Compiler))
    if (sys::fs::real_path(*Path, Real))
      Real.clear();
  SmallVector<StringRef, 3> Parts;
  unsigned Version = 0;
  for (StringRef Name : {sys::path::filename(Compiler), Real.str()})
    if (Versioned.match(Name, &Parts) && to_integer(Parts[2], Version))
      return Version;
  return std::nullopt;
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
               namesCompiler(Program)) {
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

static Flags flagsOf(const Hints &H) {
  Flags Result{"-x", H.Language};
  bool IsCXX = H.Language == "cuda" || StringRef(H.Language).ends_with("++");
  if (!H.Standard.empty() && StringRef(H.Standard).contains("++") == IsCXX)
    Result.push_back("-std=" + H.Standard);
  // For CUDA, the driver's target is that of the host.
  if (!H.Target.empty() && !H.ForDevice)
    Result.push_back("--target=" + H.Target);
  if (H.Language == "cuda")
    append_range(Result,
                 Flags{H.ForDevice ? "--cuda-device-only" : "--cuda-host-only",
                       "-nocudainc", "-nocudalib"});
  if (std::optional<unsigned> Version = clangVersionOf(H.Compiler);
      IsCXX && Version)
    append_range(Result, compat::flagsToParseAsClang(*Version));
  append_range(Result, H.Others);
  return Result;
}

/// What a compiler for \p Language may provide unasked.
static std::vector<Flags> defaultsOf(StringRef Language) {
  if (Language == "cuda")
    return {{"-include", CUDAHeaderPath.str()},
            // Before CUDA 9.2, a launch called cudaConfigureCall.
            {"-Xclang", "-target-sdk-version=9.0"}};
  if (Language.starts_with("objective-c"))
    return {{"-fobjc-runtime=macosx-10.15", "-fblocks"}};
  return {};
}

/// The flags that \p H suggests; then, if those give errors, what else to try.
static std::vector<Flags> alternatives(Hints H, StringRef Path) {
  bool Sure = !H.Language.empty() || !isHeaderPath(Path);
  if (H.Language.empty())
    H.Language = languageOf(Path);
  std::vector<Flags> List{flagsOf(H)};
  if (!H.Target.empty()) {
    H.Target.clear();
    List.push_back(flagsOf(H));
  }
  if (!Sure && H.Language == "c") {
    H.Language = "c++";
    List.push_back(flagsOf(H));
  }
  for (const Flags &More : defaultsOf(H.Language))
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

std::vector<std::vector<SourceFile>>
pma::guessReadings(ArrayRef<InputFile> Files, StringRef TestText,
                   const std::optional<std::string> &Explicit) {
  bool HasSources = any_of(Files, [](const InputFile &File) {
    return !languageOf(File.TestPath).empty() && !isHeaderPath(File.TestPath);
  });
  std::vector<std::vector<Flags>> Choices;
  size_t Count = 0;
  for (const InputFile &File : Files) {
    std::vector<Flags> &List = Choices.emplace_back();
    StringRef Language = languageOf(File.TestPath);
    // A header is read through the sources that include it.
    if (HasSources && (Language.empty() || isHeaderPath(File.TestPath)))
      continue;
    if (Explicit) {
      List = {{"-x", Language.empty() ? "c++" : Language.str()}};
      append_range(List.back(), splitWords(*Explicit));
    } else if (!Language.empty()) {
      List = alternatives(hintsFor(File, TestText), File.TestPath);
    }
    Count = std::max(Count, List.size());
  }
  std::vector<std::vector<SourceFile>> Readings(Count);
  for (auto [I, Reading] : enumerate(Readings))
    for (auto [File, List] : zip(Files, Choices))
      Reading.push_back(
          {File.RealPath,
           List.empty() ? Flags() : List[std::min(I, List.size() - 1)]});
  return Readings;
}
