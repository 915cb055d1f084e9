//===- Builds.cpp - Other builds, which must behave as the good one -------===//

#include "driver/bug/guards/Guards.h"
#include "driver/test/AliasingReports.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"

using namespace llvm;
using namespace pma;

/// A build by each of \p Compilers, with the most flags and with gold first:
/// linking takes longer than compiling a small program, and gold halves that.
static std::vector<Check> buildsBy(const Bug &B, const Words &Compilers,
                                   const Words &Flags, Check Like) {
  std::vector<Check> Choices;
  Like.Wants = Expect::SameBehaviour;
  Like.Reference = B.Symptom.Reference;
  bool HasGold = bool(sys::findProgramByName("ld.gold"));
  for (const std::string &Compiler : Compilers)
    for (bool IsQuick : {true, false})
      for (bool KnownOnly : {false, true}) {
        CompileCommand Command = commandLike(B, Compiler, Flags, KnownOnly);
        if (IsQuick && HasGold)
          Command.Flags.push_back({"-pipe", "-fuse-ld=gold"});
        Like.What = B.runOf(Command, Like.Name, B.RunSeconds);
        if (none_of(Choices, [&](auto &Old) {
              return Old.What.Command == Like.What.Command;
            }))
          Choices.push_back(Like);
      }
  return Choices;
}

/// Whether \p Flag names a library of which the sanitizers know nothing.
static bool isForeignLibrary(const Words &Flag) {
  const std::string Word = join(Flag, "");
  return isLinkerInput(Word) ||
         (Word.starts_with("-l") &&
          !is_contained({"-lc", "-lm", "-ldl", "-lrt", "-lpthread"}, Word));
}

/// The memory sanitizer takes all that a compiled library writes for garbage.
/// The linker tells whether the program calls one.
static std::string excuseOfMemorySanitizer(Bug &B, StringRef) {
  auto LogOfLink = [&](CompileCommand Link) {
    Link.Action = Finding::LinkAction;
    return B.observe(compileOf(Link)).front().Seen.Log;
  };
  const CompileCommand Whole =
      commandLike(B, installedClangs(B).front(), {"-w"});
  CompileCommand Alone = Whole;
  erase_if(Alone.Flags, isForeignLibrary);
  if (Alone.Flags != Whole.Flags && showsLinkError(LogOfLink(Alone)))
    return "it cannot follow the program's calls into a library";
  if (!B.Good->isCXX())
    return "";
  const std::string Log = LogOfLink(withFlags(Whole, {"-nostdlib++"}));
  for (StringRef Line : split(Log, '\n'))
    if (StringRef Symbol = Line.split("undefined ").second;
        Symbol.contains("std::") && !Symbol.contains("std::__throw_") &&
        !Symbol.contains("std::terminate"))
      return "it cannot follow the program's calls into the C++ library";
  return "";
}

static std::string excuseOfLibrary(Bug &B, StringRef) {
  return B.Good->isCXX() && B.Files.text().contains("#include")
             ? "it also objects to sound code in the C++ library"
             : "";
}

void pma::addSanitizers(Bug &B, std::vector<Guard> &Guards) {
  auto Add = [&](const std::string &Kinds, const Words &By,
                 Check Like) -> Guard & {
    std::string Flag = "-fsanitize=" + Kinds;
    Like.Sentence = Flag + " finds nothing.";
    return Guards.emplace_back(Guard{
        Flag, buildsBy(B, By, {"-O0", Flag, "-fno-sanitize-recover=all"}, Like),
        Like.Forbidden.empty() ? "runtime error: |Sanitizer: "
                               : anyOf(Like.Forbidden)});
  };
  const Words Clangs = installedClangs(B);
  // GCC links its address sanitizer far sooner, and Clang finds more.
  Add("address,undefined", installedCompilers(B.Good->isCXX()),
      {.Name = "is_safe", .Runs = When::WhileItRefuses})
      .Objecting = Guard::RefusesOriginal;
  const bool UsesLibrary =
      !Clangs.empty() && !excuseOfMemorySanitizer(B, "").empty();
  Add(UsesLibrary ? "undefined" : "memory,undefined", Clangs,
      {.Name = "is_defined", .Runs = When::WhileItRefuses})
      .Objecting = Guard::RefusesOriginal;
  if (UsesLibrary) {
    Guard &Memory = Add("memory", Clangs, {.Name = "is_initialized"});
    Memory.IsHopeless = true;
    Memory.Excuse = excuseOfMemorySanitizer;
  }
  // These two also object to some code that is sound, so they refuse no
  // original.
  const size_t Exact = Guards.size();
  Add("address,pointer-compare,pointer-subtract", Clangs,
      {.Name = "stays_in_objects", .Runs = When::AtCheckpoints});
  if (!is_contained(B.Command.flagWords(), "-fno-strict-aliasing"))
    Add("type", Clangs,
        {.Name = "keeps_types",
         .Forbidden = aliasingReports(),
         .Runs = When::AtCheckpoints});
  for (Guard &G : drop_begin(Guards, Exact)) {
    G.AsksOnce = true;
    G.Excuse = excuseOfLibrary;
  }
}

static std::string levelOf(const CompileCommand &Command) {
  std::string Level = "-O0";
  for (const Words &Flag : Command.Flags)
    if (StringRef(Flag.front()).starts_with("-O"))
      Level = Flag.front();
  return Level;
}

void pma::addSecondOpinion(Bug &B, std::vector<Guard> &Guards) {
  const std::string Level = levelOf(B.Command);
  Words Compilers = installedCompilers(B.Good->isCXX());
  // The good build would only agree with itself.
  erase_if(Compilers, [&](StringRef Name) {
    return isSameProgram(Name, B.Command.program()) ||
           (isSameProgram(Name, B.Good->program()) &&
            levelOf(*B.Good) == Level);
  });
  // One of the other family shares the fewest bugs with the bad compiler.
  std::stable_partition(
      Compilers.begin(), Compilers.end(),
      [&](StringRef Name) { return isClang(Name) != B.Compiler.isClang(); });
  Guard &G = Guards.emplace_back(
      Guard{"a further build",
            buildsBy(B, Compilers, {"-w", Level},
                     {.Name = "is_confirmed", .Runs = When::AtCheckpoints})});
  for (Check &Choice : G.Choices)
    Choice.Sentence = sys::path::filename(Choice.What.Command.front()).str() +
                      " " + Level + " agrees with the good build.";
}
