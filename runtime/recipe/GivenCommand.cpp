#include "runtime/recipe/GivenCommand.h"
#include "compat/ClangOptions.h"
#include "runtime/recipe/Launchers.h"
#include "runtime/support/Paths.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Option/ArgList.h"
#include "llvm/Option/OptTable.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;
namespace options = compat::options;

namespace {

/// What Clang's table says about the option at the start of some words.
struct KnownOption {
  size_t Length = 1;
  /// The bytes of the last word that come before its value.
  size_t ValueStart = 0;
  bool IsAction = false;
  unsigned Id = 0;
};

} // namespace

static KnownOption lookUp(ArrayRef<std::string> Rest, bool ForCC1) {
  constexpr size_t LongestOption = 4;
  SmallVector<const char *> Strings(map_range(
      Rest.take_front(LongestOption), std::mem_fn(&std::string::c_str)));
  opt::InputArgList List(Strings.begin(), Strings.end());
  unsigned Length = 0;
  std::unique_ptr<opt::Arg> Parsed = compat::getDriverOptTable().ParseOneArg(
      List, Length,
      opt::Visibility(ForCC1 ? options::CC1Option : options::ClangOption));
  if (!Parsed || Parsed->getOption().getKind() == opt::Option::UnknownClass)
    return {.ValueStart = Rest.front().find('=') + 1};
  const opt::Arg &AsWritten =
      Parsed->getAlias() ? *Parsed->getAlias() : *Parsed;
  return {std::min<size_t>(Length, Rest.size()),
          Length > 1 ? 0 : AsWritten.getSpelling().size(),
          Parsed->getOption().matches(options::OPT_Action_Group),
          Parsed->getOption().getID()};
}

StringRef pma::nameOf(const Words &Flag) {
  return Flag[Flag.size() > 1 && Flag.front() == "-Xclang"];
}

bool pma::isActionFlag(const Words &Flag) {
  return nameOf(Flag).starts_with("-") &&
         lookUp(nameOf(Flag).str(), /*ForCC1=*/true).IsAction;
}

FlagOwner pma::ownerOf(const Words &Flag) {
  using namespace options;
  const StringRef Name = nameOf(Flag);
  // A value after the name lets the table tell an option that needs one.
  const Words Line{Name.str(), "value"};
  for (bool ForCC1 : {false, true}) {
    const unsigned Id = lookUp(Line, ForCC1).Id;
    if (is_contained<unsigned>({OPT_B, OPT_specs_EQ, OPT_gcc_toolchain,
                                OPT_gcc_install_dir_EQ, OPT_ccc_install_dir,
                                OPT_resource_dir, OPT_ld_path_EQ},
                               Id))
      return FlagOwner::Installation;
    if (is_contained<unsigned>({OPT_fplugin_EQ, OPT_fplugin_arg,
                                OPT_fpass_plugin_EQ, OPT_load, OPT_plugin,
                                OPT_add_plugin, OPT_plugin_arg},
                               Id))
      return FlagOwner::Plugin;
  }
  // Only GCC has these.
  return Name == "-wrapper" || Name.starts_with("-iplugindir=")
             ? FlagOwner::Installation
             : FlagOwner::Case;
}

CompileCommand pma::withoutInstallation(CompileCommand Command) {
  erase_if(Command.Flags, [](const Words &Flag) {
    return ownerOf(Flag) == FlagOwner::Installation;
  });
  return Command;
}

/// The number of words in the flag that \p Rest starts with.
static size_t lengthOfFlag(ArrayRef<std::string> Rest, bool ForCC1) {
  if (Rest.size() > 1 &&
      is_contained({"-dumpbase", "-dumpbase-ext", "-aux-info", "-wrapper"},
                   Rest.front()))
    return 2; // Only GCC has these.
  if (Rest.size() < 4 || Rest[0] != "-Xclang" || Rest[2] != "-Xclang")
    return lookUp(Rest, ForCC1).Length;
  return 2 * lookUp({Rest[1], Rest[3]}, /*ForCC1=*/true).Length;
}

/// Flags that only change how messages look or where they go, or are ours.
static bool isDropped(const Words &Flag) {
  static const Regex Names(
      "^(-v|-quiet|-pipe|-main-file-name|-freport-bug|-f(no-)?color-diagnostics"
      "|-f(crash-diagnostics|diagnostics-(color|format|(set|add)-output)|"
      "message-length).*"
      "|-f?plugin-arg-pma.*)$");
  return Names.match(nameOf(Flag)) ||
         StringRef(Flag.back()).ends_with("PMAUnits.so");
}

static bool isOutput(StringRef Name) {
  return Name.starts_with("--output") ||
         (Name.starts_with("-o") && !Name.starts_with("-opt-") &&
          !Name.starts_with("-obj") && !Name.starts_with("-opaque"));
}

/// If \p Flag writes a file, the flag that does the same work and harms
/// nothing. It has no words if there is no such flag.
static std::optional<Words> harmlessWriter(Words Flag) {
  // These only say what files are called.
  static const Regex Places(
      "^(-dump(base|dir)|-MJ|-MT|-MQ|-Wp,-M|-coverage-|-gen-cdb-)");
  static const Regex ToOutput("^-?-(save-(temps|stats)|fmodule-output)");
  static const Regex ToNamedFile(
      "^-?-(MF|dependency-(file|dot)|serialize-diagnostic|split-dwarf-|aux-info"
      "|opt-record-file|stack-usage-file|stats-file|header-include-file"
      "|foptimization-record-file|fopt-info.*=|fdump-.*=|ftime-trace="
      "|fproc-stat-report=|fthin-link-bitcode=|fdeps-file=|fprofile-note=|time="
      ")");
  // The linker and the assembler can write lists too.
  static const Regex OfOtherTool("^(-Wl,(.*,)?--?(Map|dependency-file)[=,]|-Wa,"
                                 "(.*,)?(-a[a-z]*=|--MD,))[^,]*(.*)");
  static const Regex Others("^-(M|fdump-|ftime-trace|sys-header-deps|fdeps-)");
  StringRef Name = nameOf(Flag);
  SmallVector<StringRef, 3> Parts;
  if (Places.match(Name))
    return Words();
  if (OfOtherTool.match(Name, &Parts))
    return Words{(Parts[1] + "/dev/null" + Parts.back()).str()};
  if (ToOutput.match(Name, &Parts))
    return Words{Parts[0].str() + (Parts[2].empty() ? "" : "=obj")};
  if (ToNamedFile.match(Name, &Parts)) {
    size_t Kept = Name.contains('=') ? Name.find('=') + 1 : Parts[0].size();
    Flag.back() =
        (Name == Flag.back() ? Name.take_front(Kept).str() : "") + "/dev/null";
    return Flag;
  }
  return Others.match(Name) ? std::optional(Flag) : std::nullopt;
}

/// \p Flag, with the path in it made absolute if it seems to have one.
static Words anchored(Words Flag, StringRef Folder, bool ForCC1) {
  static const Regex TakesNames("^-([DUxl]|target|triple)|prefix-map|=$");
  static const Regex TakesPaths(
      "^-([ILBF]|i[sqdmn]|internal-)|sysroot|toolchain|path|dir|file|specs");
  StringRef Name = nameOf(Flag), Last = Flag.back();
  if (!Name.starts_with("-"))
    return {absolutePath(Name, Folder)};
  if (TakesNames.match(Name))
    return Flag;
  // The path may also end a list, as in -fmodule-file=NAME=PATH.
  for (size_t Start :
       {Name == Last ? lookUp(Last.str(), ForCC1 || Flag.size() > 1).ValueStart
                     : 0,
        Last.find_last_of("=,") + 1}) {
    StringRef Path = Last.substr(Start);
    // A plain word, as in -flto=thin, may be a folder's name by chance.
    bool IsPath = Path.find_first_of("./") != StringRef::npos ||
                  TakesPaths.match(Name.split('=').first);
    if (IsPath && !Path.empty() && !Path.starts_with("-") &&
        sys::fs::exists(absolutePath(Path, Folder))) {
      Flag.back() = Last.take_front(Start).str() + absolutePath(Path, Folder);
      break;
    }
  }
  return Flag;
}

/// A flag for each macro or folder, if \p Flag is a list such as `-Wp,-DA,-DB`.
/// Each can then be dropped by itself.
static std::vector<Words> singleFlagsOf(const Words &Flag) {
  static const Regex List("^-Wp(,-[DUI][^,]+)+$");
  if (Flag.size() > 1 || !List.match(Flag.front()))
    return {Flag};
  std::vector<Words> Flags;
  for (StringRef Item : drop_begin(split(Flag.front(), ',')))
    Flags.push_back({"-Wp," + Item.str()});
  return Flags;
}

/// GCC looks for a profile beside the object file, which we put elsewhere. So
/// it is told the old name, and may then write nothing under that name.
static void nameProfile(GivenCommand &C, StringRef Output) {
  static const Regex WritesBeside(
      "^-(-?save-temps|fdump-|fstack-usage|fcallgraph-info|ftest-coverage"
      "|-coverage|gsplit-dwarf|fsave-optimization-record)");
  SmallString<128> Stem(absolutePath(Output, C.Folder));
  sys::path::replace_extension(Stem, "");
  if (!is_contained(C.Portable.Flags, Words{"-fprofile-use"}) ||
      !sys::fs::exists(Stem + ".gcda"))
    return;
  for (std::vector<Words> *Flags :
       {&C.Portable.Flags, &C.Verbatim.Flags, &C.Writers})
    erase_if(*Flags, [](const Words &Flag) {
      return WritesBeside.match(Flag.front());
    });
  for (CompileCommand *Form : {&C.Portable, &C.Verbatim})
    Form->Flags.push_back({"-dumpbase", Stem.str().str()});
}

GivenCommand GivenCommand::parse(ArrayRef<std::string> Command,
                                 StringRef Folder) {
  GivenCommand C{Folder.str()};
  CompileCommand &Portable = C.Portable;
  C.Verbatim.Compiler = Portable.Compiler = takeCompiler(Command, C.Folder);
  C.Original = Command;
  C.IsClangCL = sys::path::filename(Portable.program()).contains("clang-cl") ||
                is_contained(Command, "--driver-mode=cl");
  const bool IsCC1 = Portable.isCC1();
  bool HasLanguage = false, InFlags = true;
  std::string DumpBase;
  auto IsSource = [&](StringRef Word) {
    return Word == StandardInput || Word == "/dev/stdin" ||
           (!(InFlags && Word.starts_with("-")) && !isLinkerInput(Word) &&
            (!languageOf(Word).empty() ||
             (HasLanguage &&
              sys::fs::is_regular_file(absolutePath(Word, C.Folder)))));
  };
  for (size_t Length = 1; !Command.empty();
       Command = Command.drop_front(std::exchange(Length, 1))) {
    StringRef Word = Command.front();
    if (InFlags && Word == "--") {
      InFlags = false;
      continue;
    }
    if (IsSource(Word)) {
      bool IsInput = Word == StandardInput || Word == "/dev/stdin";
      Portable.Sources.push_back(IsInput ? StandardInput.str()
                                         : absolutePath(Word, C.Folder));
      C.Verbatim.Sources.push_back(IsInput                 ? StandardInput.str()
                                   : Word.starts_with("-") ? "./" + Word.str()
                                                           : Word.str());
      continue;
    }
    if (!IsCC1 && is_contained({"-c", "-S", "-E", "-fsyntax-only"}, Word)) {
      // The driver stops at the earliest stage that is named.
      if (C.Stage.empty() || C.Stage == "-c")
        C.Stage = Word;
      continue;
    }
    HasLanguage |= Word.starts_with("-x");
    if (Word.starts_with("-")) {
      Length = lengthOfFlag(Command, IsCC1);
      // The table lacks the flags of GCC and of other versions. A word that is
      // no input must be such a flag's value.
      if (Length == 1 && Command.size() > 1 && !Command[1].starts_with("-") &&
          !IsSource(Command[1]) &&
          !sys::fs::is_regular_file(absolutePath(Command[1], C.Folder)) &&
          !isLinkerInput(Command[1]))
        ++Length;
    }
    Words Flag = Command.take_front(Length);
    if (Word == "-dumpbase")
      DumpBase = Flag.back() + ".o";
    if (isOutput(Word)) {
      C.Output = Length > 1 ? Flag.back() : Word.substr(2).str();
    } else if (std::optional<Words> Writer = harmlessWriter(Flag)) {
      if (!Writer->empty())
        C.Writers.push_back(*Writer);
    } else if (!isDropped(Flag)) {
      for (const Words &Each : singleFlagsOf(Flag)) {
        C.Verbatim.Flags.push_back(Each);
        Portable.Flags.push_back(anchored(Each, C.Folder, IsCC1));
      }
    }
  }
  if (!Portable.Sources.empty())
    nameProfile(C, !DumpBase.empty()  ? StringRef(DumpBase)
                   : C.Output.empty() ? sys::path::filename(Portable.Sources[0])
                                      : StringRef(C.Output));
  return C;
}

CompileCommand CompileCommand::parse(ArrayRef<std::string> Command,
                                     StringRef Folder) {
  return GivenCommand::parse(Command, Folder).Portable;
}
