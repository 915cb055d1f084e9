#include "driver/bug/guards/Guards.h"
#include "driver/input/CompilerDefaults.h"
#include "driver/input/PortableFlags.h"
#include "driver/test/Schedule.h"
#include "runtime/text/Tokens.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

CompileCommand pma::commandLike(const Bug &B, StringRef Compiler,
                                const Words &Flags, bool KnownOnly) {
  // A guard has its own optimization, warnings, linker and sanitizers.
  static const Regex Replaced("^-(O|W[^lp]|W[lp][^,]|w$|g|pedantic|static|flto"
                              "|fuse-ld|f(no-)?sanitize)");
  CompileCommand Command{{Compiler.str()}, {}, {}, B.Names};
  copy_if(withStandard(B.reference()).Flags, std::back_inserter(Command.Flags),
          [&](const Words &Flag) {
            StringRef Name = Flag.front();
            return KnownOnly ? isPortableFlag(Name)
                             : !Replaced.match(Name) &&
                                   (ownerOf(Flag) == FlagOwner::Case ||
                                    Compiler == B.reference().program());
          });
  Command.Flags.push_back(Flags);
  return Command;
}

bool pma::isLarge(const Program &Files) {
  return Files.text().contains("#include") ||
         Tokens(Files).count() > SmallTokens;
}

Words pma::installedClangs(const Bug &B) {
  Words Clangs = installedCompilers((B.Good ? *B.Good : B.Command).isCXX());
  erase_if(Clangs, std::not_fn(isClang));
  return Clangs;
}

/// Lets guards wait for a cheaper text, from the last one back, until the rest
/// can be tried within the time that set-up may take. The first, which can
/// refuse the original, never waits.
static void deferDearGuards(const Bug &B, MutableArrayRef<Guard> Guards) {
  constexpr double MostSeconds = 60, ShareOfRun = 0.25;
  // A guard takes about as long as both builds of the symptom do.
  const double Affordable =
      std::min(MostSeconds, ShareOfRun * (B.C.deadline() - now())) *
      B.Box.slots() / B.Seconds;
  for (auto [Place, G] : enumerate(Guards))
    G.IsHopeless |=
        Place > 0 && double(Place) >= Affordable && !B.C.Search.Deterministic;
}

Error pma::guardProgram(Bug &B) {
  std::vector<Guard> Guards;
  for (auto Add :
       {addSanitizers, addSecondOpinion, addConformance, addAgreementOfFiles})
    Add(B, Guards);
  addRules(B, Guards, /*ReadsOriginal=*/true);
  addAnalyzer(B, Guards);
  Guards.push_back(cleanCodeGuard(B, /*IsRun=*/true));
  if (B.C.hasCheckpoints())
    deferDearGuards(B, Guards);
  if (Error Err = adoptGuards(B, Guards))
    return Err;
  // A build that is made anyway checks its compiler's warnings too.
  bool HasWarnings = false;
  for (Check &Check : B.Guards)
    if (Check.compares() && Check.Runs == When::WhileItRefuses) {
      std::string Compiler = Check.What.Command.front();
      append_range(Check.What.Command, warningsFor(B, Compiler));
      Check.Sentence.insert(Check.Sentence.size() - 1,
                            std::string(", and ") +
                                (isClang(Compiler) ? "Clang" : "GCC") +
                                " has no new warning of a dangerous kind");
      HasWarnings = true;
    }
  if (!HasWarnings) {
    CompileCommand Command =
        commandLike(B, B.Good->program(), warningsFor(B, B.Good->program()));
    Command.Action = {"-fsyntax-only"};
    B.Guards.push_back(
        {.What = {Command.words()},
         .Name = "has_no_new_warnings",
         .Sentence = "There is no new warning of a dangerous kind.",
         .Cost = B.Symptom.Cost});
  }
  return Error::success();
}
