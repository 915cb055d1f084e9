//===- PrivateParts.cpp - Drops needless settings, macros and paths -------===//
//
// A part goes from all commands at once: those of the report, and those of the
// guards in test.sh. The other flags of wrong code stay, since one such as
// -fno-strict-aliasing may be what makes the program sound.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/Kind.h"
#include "driver/bug/Privacy.h"
#include "driver/bug/guards/Guards.h"
#include "driver/bug/steps/Narrow.h"
#include "driver/input/CompilerDefaults.h"
#include "runtime/check/Evaluator.h"
#include "runtime/recipe/Launchers.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

static bool isPrivate(const Words &Flag) {
  static const Regex Names("^[^-]|^-(l|L|W[la],|Xlinker|frandom-seed|fno-"
                           "access-control)|prefix-map");
  return isPreprocessorFlag(nameOf(Flag)) || Names.match(nameOf(Flag)) ||
         StringRef(Flag.back()).contains('/');
}

/// The settings among \p Launcher, which are the words before a program.
static std::vector<Words> settingsIn(ArrayRef<std::string> Launcher) {
  static const Regex Assignment("^[A-Za-z_][A-Za-z0-9_]*=");
  std::vector<Words> Settings;
  while (!Launcher.empty()) {
    size_t Length = startsInFolder(Launcher) ? launcherIn("").size()
                    : is_contained({"-u", "--unset"}, Launcher[0]) ? 2
                    : Assignment.match(Launcher[0])                ? 1
                                                                   : 0;
    if (Length)
      Settings.push_back(Launcher.take_front(Length));
    Launcher =
        Launcher.drop_front(std::clamp<size_t>(Length, 1, Launcher.size()));
  }
  return Settings;
}

/// Each part is a run of words. One that several commands have counts once.
static std::vector<Words> privatePartsOf(const Finding &F) {
  std::vector<Words> All = settingsIn(F.Symptom.What.Launcher), Distinct;
  for (const std::optional<CompileCommand> &Command :
       {{F.Command}, F.Good, F.Validator})
    if (Command) {
      append_range(All, settingsIn(Command->Compiler));
      copy_if(Command->Flags, std::back_inserter(All), isPrivate);
    }
  for (const std::string &Folder : F.Symptom.What.May.Writable)
    All.push_back({Folder});
  for (const Words &Part : All)
    if (!is_contained(Distinct, Part))
      Distinct.push_back(Part);
  return Distinct;
}

bool pma::hasPrivateParts(const Finding &F) {
  return !privatePartsOf(F).empty();
}

static void replaceIn(Words &Command, const Words &Old, const Words &New) {
  for (auto At = Command.begin();
       (At = std::search(At, Command.end(), Old.begin(), Old.end())) !=
       Command.end();)
    At = Command.insert(Command.erase(At, At + ssize(Old)), New.begin(),
                        New.end()) +
         ssize(New);
  // With no setting left, `env` does nothing.
  if (auto Env = find(Command, "env"); Command.end() - Env > 1 &&
                                       !Env[1].starts_with("-") &&
                                       !StringRef(Env[1]).contains('='))
    Command.erase(Env);
}

/// Puts \p New, which may be empty, in the place of \p Old in every command.
static void replacePart(Finding &F, const Words &Old, const Words &New) {
  auto ForAnalyzer = [](const Words &Flag) {
    return Flag.empty() ? Flag : Words{AnalyzerMacros + join(Flag, "")};
  };
  for (CompileCommand *Command : {&F.Command, F.Good ? &*F.Good : nullptr,
                                  F.Validator ? &*F.Validator : nullptr})
    if (Command) {
      replaceIn(Command->Compiler, Old, New);
      std::replace(Command->Flags.begin(), Command->Flags.end(), Old, New);
      erase(Command->Flags, Words());
    }
  for (Check &Check : concat<Check>(MutableArrayRef(F.Symptom), F.Guards))
    for (Build *What : {&Check.What, &Check.Reference}) {
      replaceIn(What->Command, ForAnalyzer(Old), ForAnalyzer(New));
      replaceIn(What->Launcher, Old, New);
      // A writable folder may also be the value of a flag.
      replaceIn(is_contained(What->May.Writable, Old.front())
                    ? What->May.Writable
                    : What->Command,
                Old, New);
    }
}

/// Whether the bug shows with the commands of \p Variant. A macro can make
/// another program of the same text, so the builds must do what they did.
static bool showsSameBug(Bug &B, Finding &Variant) {
  const Check &Symptom = Variant.Symptom;
  if (!Symptom.compares())
    return B.Box.evaluate(Symptom, B.Files).passed();
  const std::vector<TestRun> Runs =
      B.observe({Symptom.What, Symptom.Reference});
  Variant.Wrong = Runs[0].Seen;
  // What the bad build prints may be garbage that differs from run to run.
  return holds(Symptom, Runs[0].Seen, Runs[1].Seen) &&
         Runs[0].Seen.Run == B.Wrong->Run && Runs[1].Seen.behavesLike(*B.Right);
}

/// Makes \p Variant the finding if the bug shows, and every guard holds.
static bool adoptIfSound(Bug &B, Finding Variant) {
  if (!showsSameBug(B, Variant) ||
      !all_of(B.Box.evaluateAll(Variant.Guards, B.Files),
              std::mem_fn(&TestRun::passed)))
    return false;
  static_cast<Finding &>(B) = std::move(Variant);
  return true;
}

/// A macro may matter only by being defined, and a compiler may be on PATH.
static void shortenParts(Bug &B) {
  std::vector<std::pair<Words, Words>> Shorter;
  for (const Words &Part : privatePartsOf(B))
    if (Words Bare = Part; Part.front().starts_with("-D") &&
                           StringRef(Part.back()).contains('=')) {
      Bare.back().resize(Bare.back().find('='));
      Shorter.emplace_back(Part, Bare);
    }
  for (const std::optional<CompileCommand> &Command : {{B.Command}, B.Good})
    if (StringRef Path = Command ? Command->program() : "",
        Name = sys::path::filename(Path);
        Name != Path && isSameProgram(Name, Path))
      Shorter.push_back({{Path.str()}, {Name.str()}});
  for (const auto &[Old, New] : Shorter) {
    Finding Variant = B;
    replacePart(Variant, Old, New);
    adoptIfSound(B, std::move(Variant));
  }
}

Error pma::dropPrivateParts(Bug &B) {
  if (!B.Is->expectation(B))
    return Error::success();
  if (!B.Symptom.compares())
    B.Box.Deadline -= TestsForReport * B.Seconds;
  // Our parser was told where the compiler's headers are.
  if (const Words Folders = headerFlagsOf(defaultsOf(B.reference()));
      !Folders.empty()) {
    Finding Variant = B;
    replacePart(Variant, Folders, {});
    if (B.Files.text().contains("#include"))
      adoptIfSound(B, std::move(Variant));
    else
      B.Guards = Variant.Guards;
  }
  std::vector<Words> Kept = privatePartsOf(B);
  auto Suffice = [&](const std::vector<Words> &Fewer) {
    Finding Variant = B;
    for (const Words &Part : Kept)
      if (!is_contained(Fewer, Part))
        replacePart(Variant, Part, {});
    return adoptIfSound(B, std::move(Variant));
  };
  // One part may be needed only by another, as a folder is by its library.
  for (size_t Before = SIZE_MAX; Kept.size() < Before;) {
    Before = Kept.size();
    dropRuns(Kept, Suffice);
  }
  shortenParts(B);
  return Error::success();
}
