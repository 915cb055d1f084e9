#include "driver/project/Calls.h"
#include "driver/input/OwnCode.h"
#include "driver/input/PortableFlags.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Paths.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

bool Call::isCXX() const {
  return StringRef(Program).contains("++") || languageOf(Source) == "c++";
}

std::string Call::key() const { return hashOf(encoded(Folder, Source, Flags)); }

/// \p Driver, or its sibling for the other language if that is installed.
static Words siblingOf(Words Driver, bool ForCXX) {
  constexpr std::pair<StringRef, StringRef> Pairs[] = {
      {"clang", "clang++"}, {"gcc", "g++"}, {"cc", "c++"}};
  const std::string Path = Driver.back();
  const StringRef Name = sys::path::filename(Path);
  if (Name.contains("++") == ForCXX)
    return Driver;
  for (auto [OfC, OfCXX] : Pairs) {
    const StringRef Old = ForCXX ? OfC : OfCXX;
    if (!Name.contains(Old))
      continue;
    std::string Sibling = Path;
    Sibling.replace(Path.rfind(Old), Old.size(), ForCXX ? OfCXX : OfC);
    if (ErrorOr<std::string> Found = sys::findProgramByName(Sibling);
        Found && sys::fs::can_execute(*Found))
      Driver.back() = Sibling;
    break;
  }
  return Driver;
}

Expected<Toolchain> Toolchain::read(StringRef Option, StringRef Command) {
  const Words Line = splitWords(Command);
  if (Line.empty())
    return failure(Option + " needs a compiler");
  const CompileCommand Given = CompileCommand::parse(Line, absolutePath("."));
  if (ErrorOr<std::string> Found = sys::findProgramByName(Given.program());
      !Found || !sys::fs::can_execute(*Found))
    return failure("cannot find '" + Given.program() + "', the compiler of " +
                   Option);
  if (!Given.Sources.empty())
    return failure("leave the sources out of " + Option +
                   "; --build names them");
  return Toolchain{siblingOf(Given.Compiler, /*ForCXX=*/false),
                   siblingOf(Given.Compiler, /*ForCXX=*/true),
                   Given.flagWords()};
}

Toolchain Toolchain::with(const Words &More) const {
  Toolchain Longer = *this;
  append_range(Longer.Flags, More);
  return Longer;
}

void Mix::choose(const Call &Compile, Treatment How) {
  const std::string Key = Compile.key();
  erase_if(Chosen, [&](const auto &Old) { return Old.first == Key; });
  Chosen.emplace_back(Key, std::move(How));
}

Treatment Mix::treatmentOf(const Call &Compile) const {
  const std::string Wanted = Compile.key();
  for (const auto &[Key, How] : Chosen)
    if (Key == Wanted)
      return How;
  return {Rest};
}

/// Whether the preprocessor's \p Flag bears on system headers.
static bool isOfSystemHeaders(const Words &Flag) {
  static const Regex Names("^-(isystem|idirafter|isysroot|nostdinc|-sysroot)");
  const std::string Word = join(Flag, "");
  return Names.match(Word) ||
         (Word.starts_with("-D") &&
          isFeatureMacro(StringRef(Word).substr(2).split('=').first));
}

std::vector<Words> pma::flagsOf(const Call &Compile, const Treatment &How) {
  std::vector<Words> Flags;
  for (const Words &Flag : Compile.Flags)
    if ((!How.By.IsForeign || isPortableFlag(Flag.front())) &&
        (How.Text.empty() || !isPreprocessorFlag(Flag.front()) ||
         isOfSystemHeaders(Flag)))
      Flags.push_back(Flag);
  Words Line{"cc"};
  append_range(Line, How.By.Flags);
  append_range(Flags, CompileCommand::parse(Line, Compile.Folder).Flags);
  return Flags;
}

Words pma::compileCommand(const Call &Compile, const Treatment &How,
                          const std::string &Object) {
  // Other flags draw other warnings, which the project may have made errors.
  return CompileCommand{How.By.driverFor(Compile),
                        flagsOf(Compile, How),
                        {"-w", "-c", "-o", Object},
                        {How.Text.empty() ? Compile.Source : How.Text}}
      .words();
}

Words pma::linkCommand(const Call &Made, const Toolchain &Linker) {
  const bool IsLink = Made.Does == Call::Link;
  Words Command = IsLink ? Linker.driverFor(Made) : Words{Made.Program};
  for (const std::string &Word : Made.Arguments)
    if (!IsLink || !Linker.Instruments ||
        !is_contained({"-static", "-s", "-Wl,-s", "-Wl,--strip-all"}, Word))
      Command.push_back(Word);
  if (IsLink)
    append_range(Command, Linker.Flags);
  return Command;
}
