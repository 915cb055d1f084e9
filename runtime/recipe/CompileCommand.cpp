#include "runtime/recipe/CompileCommand.h"
#include "runtime/support/Paths.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

StringRef pma::languageOf(StringRef Path) {
  return StringSwitch<StringRef>(sys::path::extension(Path))
      .Cases(".c", ".i", ".h", "c")
      .Cases(".cc", ".cpp", ".cxx", ".c++", ".cp", ".C", ".CPP", ".ii", "c++")
      .Cases(".hh", ".hpp", ".hxx", ".h++", ".cppm", ".ixx", "c++")
      .Cases(".m", ".mi", "objective-c")
      .Cases(".mm", ".mii", ".M", "objective-c++")
      .Case(".cl", "cl")
      .Cases(".cu", ".cui", "cuda")
      .Default("");
}

static bool startsWithAny(StringRef Word,
                          std::initializer_list<StringRef> Prefixes) {
  return any_of(Prefixes,
                [&](StringRef Prefix) { return Word.starts_with(Prefix); });
}

bool pma::isPreprocessorFlag(StringRef Flag) {
  return startsWithAny(
      Flag, {"-I", "-D", "-U", "-i", "-nostdinc", "-Wp,", "--sysroot"});
}

bool pma::isDialectFlag(StringRef Flag) {
  return is_contained({"-m32", "-m64", "-ansi", "-fblocks", "-fopenmp",
                       "-fms-extensions", "-fms-compatibility", "-fdeclspec",
                       "-fchar8_t", "-fno-char8_t", "-fobjc-arc",
                       "-ffreestanding", "-fno-builtin", "-fno-rtti",
                       "-fno-exceptions", "-fshort-wchar", "-funsigned-char",
                       "-fenable-matrix"},
                      Flag);
}

/// Whether \p Word is an object file or a library, given by its path.
static bool isLinkerInput(StringRef Word) {
  return !Word.starts_with("-") &&
         (is_contained({".a", ".o", ".so"}, sys::path::extension(Word)) ||
          Word.contains(".so."));
}

/// Flags whose value is the next word, even if that looks like a flag or a
/// source. Any other word without a dash also goes with the flag before it.
static bool takesValue(StringRef Flag) {
  return is_contained({"-o",
                       "-x",
                       "-load",
                       "-mllvm",
                       "-Xclang",
                       "-Xlinker",
                       "-Xassembler",
                       "-Xpreprocessor",
                       "-include",
                       "-imacros",
                       "-target-feature",
                       "-main-file-name",
                       "-MF",
                       "-MT",
                       "-MQ",
                       "-MJ",
                       "-D",
                       "-U",
                       "-dumpbase",
                       "-dumpbase-ext",
                       "-dependency-file",
                       "-dwarf-debug-flags"},
                      Flag);
}

/// Flags that write files, or only change how messages look.
static bool isDropped(StringRef Flag) {
  return is_contained({"-c", "-S", "-E", "-fsyntax-only", "-v", "-pipe",
                       "-sys-header-deps"},
                      Flag) ||
         (Flag.starts_with("-o") &&
          !startsWithAny(Flag, {"-opt-", "-objc", "-opaque"})) ||
         startsWithAny(Flag, {"-M",
                              "-Wp,-M",
                              "-save-temps",
                              "--save-temps",
                              "-dependency-file",
                              "-dump",
                              "-fdump-",
                              "-main-file-name",
                              "-ftime-trace",
                              "-freport-bug",
                              "-fcrash-diagnostics",
                              "-serialize-diagnostic",
                              "--serialize-diagnostics",
                              "-split-dwarf-",
                              "-coverage-",
                              "-fcolor-diagnostics",
                              "-fdiagnostics-color",
                              "-fdiagnostics-format",
                              "-fmessage-length",
                              "-fplugin-arg-pma-",
                              "-plugin-arg-pma"}) ||
         (Flag.starts_with("-fplugin=") && Flag.ends_with("PMAUnits.so"));
}

/// \p Word, with the path in it made absolute if it seems to have one.
static std::string anchored(StringRef Word, StringRef Folder) {
  size_t Start = 0;
  if (startsWithAny(Word, {"-I", "-L", "-B"}))
    Start = 2;
  else if (startsWithAny(Word, {"-isystem", "-iquote"}))
    Start = Word.starts_with("-iq") ? 7 : 8;
  else if (startsWithAny(Word,
                         {"-fplugin=", "-fpass-plugin=", "-fprofile-",
                          "-specs=", "--sysroot=", "-fsanitize-ignorelist="}))
    Start = Word.find('=') + 1;
  StringRef Path = Word.substr(Start);
  if (Path.empty() || Path.starts_with("-") ||
      !sys::fs::exists(absolutePath(Path, Folder)))
    return Word.str();
  return Word.take_front(Start).str() + absolutePath(Path, Folder);
}

CompileCommand CompileCommand::parse(ArrayRef<std::string> Command,
                                     StringRef Folder) {
  CompileCommand C;
  auto IsLauncher = [](StringRef Word) {
    return is_contained({"ccache", "sccache", "distcc", "pma-cc"},
                        sys::path::filename(Word));
  };
  while (Command.size() > 1 && IsLauncher(Command.front()))
    Command = Command.drop_front();
  StringRef Program = Command.front();
  C.Compiler = {Program.contains('/') ? absolutePath(Program, Folder)
                                      : Program.str()};
  Command = Command.drop_front();
  if (!Command.empty() && Command.front() == "-cc1") {
    C.Compiler.emplace_back("-cc1");
    Command = Command.drop_front();
  }

  bool HasLanguage = false;
  for (size_t I = 0; I < Command.size(); ++I) {
    StringRef Word = Command[I];
    auto IsSource = [&](StringRef Name) {
      return !Name.starts_with("-") &&
             (!languageOf(Name).empty() ||
              (HasLanguage &&
               sys::fs::is_regular_file(absolutePath(Name, Folder))));
    };
    if (IsSource(Word)) {
      C.Sources.push_back(absolutePath(Word, Folder));
      continue;
    }
    HasLanguage |= Word.starts_with("-x");
    Words Flag{anchored(Word, Folder)};
    if (I + 1 < Command.size() && Word.starts_with("-") &&
        !is_contained({"-c", "-S"}, Word) &&
        (takesValue(Word) ||
         (!StringRef(Command[I + 1]).starts_with("-") &&
          !IsSource(Command[I + 1]) && !isLinkerInput(Command[I + 1])))) {
      bool IsName =
          is_contained({"-x", "-D", "-U", "-target", "-triple"}, Word);
      ++I;
      Flag.push_back(IsName ? Command[I] : anchored(Command[I], Folder));
    }
    if (!isDropped(Word) &&
        !(Word == "-load" && StringRef(Flag.back()).ends_with("PMAUnits.so")))
      C.Flags.push_back(std::move(Flag));
  }
  return C;
}

Words CompileCommand::flagWords() const {
  Words All;
  for (const Words &Flag : Flags)
    append_range(All, Flag);
  return All;
}

Words CompileCommand::words() const {
  Words All = Compiler, Libraries;
  // The linker wants libraries after what uses them.
  for (const Words &Flag : Flags)
    append_range(
        (Flag.front().starts_with("-l") || isLinkerInput(Flag.front())) &&
                !isCC1()
            ? Libraries
            : All,
        Flag);
  for (const Words *Part :
       {&Action, &Sources, static_cast<const Words *>(&Libraries)})
    append_range(All, *Part);
  return All;
}

bool CompileCommand::isCXX() const {
  for (const Words &Flag : reverse(Flags))
    if (StringRef(Flag.front()).starts_with("-x"))
      return StringRef(Flag.back()).contains("c++");
  return sys::path::filename(program()).contains("++") ||
         any_of(Sources, [](StringRef Source) {
           return languageOf(Source).ends_with("++");
         });
}
