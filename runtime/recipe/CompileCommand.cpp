#include "runtime/recipe/CompileCommand.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"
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
  return startsWithAny(Flag, {"-I", "-D", "-U", "-i", "-nostdinc", "-Wp,",
                              "--sysroot", "--include", "-fpch-preprocess"});
}

bool pma::isDialectFlag(StringRef Flag) {
  return is_contained({"-m32", "-m64", "-ansi", "-fblocks", "-fopenmp",
                       "-fms-extensions", "-fms-compatibility", "-fdeclspec",
                       "-fchar8_t", "-fno-char8_t", "-fobjc-arc",
                       "-ffreestanding", "-fno-builtin", "-fno-rtti",
                       "-fno-exceptions", "-fshort-wchar", "-funsigned-char",
                       "-fenable-matrix", "-fno-access-control"},
                      Flag);
}

bool pma::isLinkerInput(StringRef Word) {
  return !Word.starts_with("-") &&
         (is_contained({".a", ".o", ".so"}, sys::path::extension(Word)) ||
          Word.contains(".so."));
}

Words CompileCommand::flagWords() const {
  Words All;
  for (const Words &Flag : Flags)
    append_range(All, Flag);
  return All;
}

Words CompileCommand::words() const {
  Words All = Compiler, Libraries;
  if (ToolOptions) {
    for (const Words &Option : *ToolOptions)
      append_range(All, Option);
    append_range(All, Sources);
    All.emplace_back("--");
    append_range(All, flagWords());
    return All;
  }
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
         program().ends_with("cc1plus") ||
         any_of(Sources, [](StringRef Source) {
           return languageOf(Source).ends_with("++");
         });
}
