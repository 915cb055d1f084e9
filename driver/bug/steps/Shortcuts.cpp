#include "driver/bug/steps/Shortcuts.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"
#include <map>

using namespace llvm;
using namespace pma;

static bool linksWithGold(const Build &What) {
  return What.RunSeconds > 0 && What.Launcher.empty() &&
         sys::findProgramByName("ld.gold");
}

/// The command that makes the driver list its steps.
static Words askingForSteps(const Build &What) {
  Words Command = What.Command;
  // Steps that a pipe joins cannot run one after the other.
  erase(Command, "-pipe");
  Command.emplace_back("-###");
  if (linksWithGold(What)) {
    // Symbols are a third of the time that a sanitizer takes to link.
    append_range(Command, Words{"-fuse-ld=gold", "-Wl,-s,--build-id=none"});
    if (!isClang(Command.front()))
      Command.emplace_back("-fno-use-linker-plugin");
  }
  return Command;
}

static bool isTemporary(StringRef Word) { return Word.starts_with("../tmp/"); }

/// Gold opens all plain files before any library, unless they pose as one.
constexpr StringRef LibraryOption = "-l:", CurrentFolder = "/proc/self/cwd/";

/// Makes gold read the standard libraries before the program's objects, so that
/// a resident one has done it once and for all.
static void readLibrariesFirst(Words &Step) {
  if (is_contained(Step, "-static") || is_contained(Step, "-Bstatic"))
    return;
  Words Early;
  for (const char *Library : {"-lstdc++", "-lm", "-lubsan", "-lgcc_s", "-lc"})
    if (is_contained(Step, Library))
      Early.emplace_back(Library);
  // A few of C's functions are in an archive, which must follow its users.
  erase_if(Step, [&](const std::string &Word) {
    return Word != "-lc" && is_contained(Early, Word);
  });
  Step.insert(find_if(Step, isTemporary), Early.begin(), Early.end());
  for (std::string &Word : Step)
    if (isTemporary(Word))
      Word = (LibraryOption + CurrentFolder + Word).str();
}

static std::vector<Subcommand> stepsIn(StringRef Listing) {
  // The folders of the test in which the driver was asked.
  static const Regex Temporary("/[^=]*/pma-[[:alnum:]]{6}/(tmp|test)");
  std::vector<Subcommand> Steps;
  for (StringRef Line : split(Listing, '\n')) {
    if (!Line.starts_with(" ") || Line.trim() == "(in-process)")
      continue;
    Words Step = splitWords(Line);
    for (std::string &Word : Step)
      Word = Temporary.sub("../\\1", Word);
    // Without its plugin, GCC's collect2 only starts the linker.
    if (is_contained(Step, "-fuse-ld=gold") &&
        Step.front().ends_with("collect2")) {
      Step.front() = "ld.gold";
      erase(Step, "-fuse-ld=gold");
    }
    if (Step.empty())
      continue;
    if (Step.front().ends_with("ld.gold"))
      readLibrariesFirst(Step);
    Steps.push_back({std::move(Step)});
  }
  return Steps;
}

static void addSteps(Bug &B, ArrayRef<Build *> Builds) {
  std::map<Words, std::vector<Build *>> ByQuestion;
  for (Build *What : Builds)
    if (is_contained(What->Command, "-cc1"))
      What->Quick.Steps = {Subcommand{What->Command}};
    // The linker would start the driver again.
    else if (none_of(What->Command,
                     [](StringRef Word) { return Word.starts_with("-flto"); }))
      ByQuestion[askingForSteps(*What)].push_back(What);
  std::vector<Build> Questions;
  for (const Words &Command : make_first_range(ByQuestion))
    Questions.push_back({Command});
  for (auto [Askers, Run] :
       zip(make_second_range(ByQuestion), B.observe(Questions)))
    for (Build *What : Askers)
      if (Run.passed())
        What->Quick.Steps = stepsIn(Run.Seen.Log);
}

/// The first file that \p Step reads and that differs between candidates, if
/// it is a compiler, an assembler or gold.
static std::string inputOf(const Words &Step, const Words &Sources) {
  StringRef Program = sys::path::filename(Step.front());
  if (Program.ends_with("ld.gold")) {
    for (StringRef Word : Step)
      if (isTemporary(Word) || (Word.consume_front(LibraryOption) &&
                                Word.starts_with(CurrentFolder)))
        return Word.str();
    return "";
  }
  bool IsAssembler = Program == "as" || Program.ends_with("-as");
  std::string Input;
  // A compiler's main file comes after those of -include, and is opened first.
  for (StringRef Word : Step)
    if (IsAssembler ? isTemporary(Word) && Word.ends_with(".s")
                    : is_contained(Sources, Word))
      Input = Word;
  return Input;
}

void pma::addShortcuts(Bug &B, MutableArrayRef<Check> Checks) {
  const SearchOptions &Options = B.C.Search;
  std::vector<Build *> Builds;
  for (Check &C : Checks) {
    // These run too seldom to gain, and a shortcut would change the expense.
    if (C.waits() || C.isAboutExpense() || C.Name == "is_clean")
      continue;
    if (isBareCompiler(C.What.Command.front())) {
      Builds.push_back(&C.What);
      if (C.Wants == Expect::Crashes && Options.uses(Mechanism::EarlyStop))
        C.What.Quick.StopAt = C.Texts;
    }
    if (C.compares() && isBareCompiler(C.Reference.Command.front()))
      Builds.push_back(&C.Reference);
  }
  if (Options.uses(Mechanism::Direct))
    addSteps(B, Builds);
  for (Build *What : Builds) {
    for (Subcommand &Step : What->Quick.Steps)
      if (Options.uses(Mechanism::Resident))
        Step.ResidentAt = inputOf(Step.Command, B.Names);
    if (B.Command.isCXX() && B.Names.size() == 1 &&
        !is_contained(What->Command, "-cc1") &&
        B.Files.text().contains("#include") &&
        Options.uses(Mechanism::Precompiled))
      What->Quick.Precompiled = B.Names.front();
  }
}
