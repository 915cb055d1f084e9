//===- CaptureBuild.cpp - chisel --build ----------------------------------===//

#include "driver/dialects/Chisel.h"
#include "driver/support/Files.h"
#include "runtime/recipe/CompileCommand.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Program.h"

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;

// capture.txt is for people. Each call also gets a file of its own, with a NUL
// after each word, which is exact and safe under `make -j`.
constexpr StringRef Wrapper = R"sh(#!/bin/sh
PATH=$CHISEL_OLD_PATH
printf '%s\n' "${0##*/} $*" >>"$CHISEL_OUTPUT_DIR/capture.txt"
printf '%s\0' "$PWD" "${0##*/}" "$@" >"$(mktemp "$CHISEL_OUTPUT_DIR/calls/XXXXXXXX")"
exec "${0##*/}" "$@"
)sh";

static int runScript(const std::string &Script) {
  return sys::ExecuteAndWait("/bin/sh", {"sh", "-c", Script});
}

static Error installWrappers(const std::string &Folder) {
  if (std::error_code Failed = fs::remove_directories(Folder + "/calls");
      Failed || (Failed = fs::create_directories(Folder + "/calls")) ||
      (Failed = fs::create_directories(Folder + "/bin")))
    return failure("cannot make a folder in '" + Folder + "'", Failed);
  for (const char *Name : {"cc", "gcc", "g++", "clang", "clang++", "cpp"})
    if (Error Err = writeFile(Folder + "/bin/" + Name, Wrapper, 0755))
      return Err;
  return writeFile(Folder + "/capture.txt", "");
}

Error pma::captureBuild(Config &C) {
  SmallString<128> Absolute;
  if (std::error_code Failed = fs::real_path(C.OutputFolder, Absolute))
    return failure("cannot find '" + C.OutputFolder + "'", Failed);
  std::string Folder = Absolute.str().str();
  if (Error Err = installWrappers(Folder))
    return Err;
  Words Build = std::exchange(C.Files, {}), Flags;
  if (StringRef(Build.front()).ends_with("make"))
    runScript(quote(Build.front()) + " clean");
  if (runScript("export CHISEL_OLD_PATH=\"$PATH\" CHISEL_OUTPUT_DIR=" +
                quote(Folder) + "; PATH=$CHISEL_OUTPUT_DIR/bin:$PATH; " +
                quoteAll(Build)))
    return failure("the build fails: " + quoteAll(Build));

  std::error_code Failed;
  for (fs::directory_iterator I(Folder + "/calls", Failed), End;
       I != End && !Failed; I.increment(Failed)) {
    std::string Text = expectedToOptional(readFile(I->path())).value_or("");
    Words Call;
    for (StringRef Word : split(StringRef(Text).rtrim('\0'), '\0'))
      Call.push_back(Word.str());
    if (Call.size() < 2)
      continue;
    CompileCommand Command =
        CompileCommand::parse(ArrayRef(Call).drop_front(), Call.front());
    for (const std::string &Source : Command.Sources)
      if (StringRef(Source).ends_with(".c") && fs::exists(Source) &&
          !is_contained(C.Files, Source))
        C.Files.push_back(Source);
    for (const Words &Flag : Command.Flags)
      if (isPreprocessorFlag(Flag.front()))
        append_range(Flags, Flag);
  }
  if (C.Files.empty())
    return failure("the build compiles no C file");
  sort(C.Files);
  C.ParserFlags = quoteAll(Flags);
  return Error::success();
}
