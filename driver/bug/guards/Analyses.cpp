//===- Analyses.cpp - Guards that read the program without running it -----===//

#include "driver/bug/guards/Guards.h"
#include "driver/input/CompilerDefaults.h"
#include "driver/test/Schedule.h"
#include "runtime/check/Rules.h"
#include "runtime/text/Tokens.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

constexpr StringRef AgreementTitle = "the agreement of the sources";

void pma::forgetAgreementOfFiles(Bug &B) {
  erase_if(B.Guards,
           [](const Check &Guard) { return Guard.Name.starts_with("agree_"); });
  erase_if(B.Waiting, [](const Guard &G) {
    return StringRef(G.Title).starts_with(AgreementTitle);
  });
  erase_if(B.Unchecked,
           [](StringRef Note) { return Note.starts_with(AgreementTitle); });
}

/// In one translation unit, a declaration that has drifted from its definition
/// is an error, and so is a call that lacks arguments once it comes after that.
void pma::addAgreementOfFiles(Bug &B, std::vector<Guard> &Guards) {
  if (B.Names.size() < 2)
    return;
  Words Compilers = installedCompilers(B.Good->isCXX()), Order = B.Names;
  for (std::string Name : {"agree_forwards", "agree_backwards"}) {
    CompileCommand Joined =
        commandLike(B, B.Good->program(), {"-w"}, /*KnownOnly=*/false);
    for (const std::string &File : drop_end(Order))
      Joined.Flags.push_back({"-include", File});
    Joined.Action = {"-fsyntax-only"};
    Joined.Sources = {Order.back()};
    Guard G{(AgreementTitle + ", as one file with " + Order.back() + " last")
                .str()};
    G.Choices.push_back({.What = {Joined.words(), Name},
                         .Name = Name,
                         .Sentence = "The sources compile as one, with " +
                                     Order.back() + " last.",
                         .Runs = When::WhileItRefuses});
    Guards.push_back(std::move(G));
    std::reverse(Order.begin(), Order.end());
  }
  // Sources that share a header cannot be joined, but the linker compares
  // types.
  Guard &Linked = Guards.emplace_back(
      Guard{(AgreementTitle + ", by GCC's -Wlto-type-mismatch").str()});
  Linked.Objection = WarningAsError;
  for (const std::string &Compiler :
       make_filter_range(Compilers, std::not_fn(isClang))) {
    CompileCommand Command = commandLike(
        B, Compiler,
        {"-O2", "-flto", "-Werror=lto-type-mismatch", "-Werror=odr"});
    Command.Action = {"-o", "/dev/null"};
    Linked.Choices.push_back(
        {.What = {Command.words(), "agree_in_types"},
         .Name = "agree_in_types",
         .Sentence = "The sources give each symbol one type.",
         .Runs = When::AtCheckpoints});
  }
}

Check pma::checkByParser(const Bug &B, StringRef Mode,
                         const std::string &Name) {
  const CompilerDefaults &Compiler = defaultsOf(B.reference());
  CompileCommand Command = commandLike(B, parsersFor(Compiler).front(), {"-w"});
  Command.Compiler.push_back(Mode.str());
  Command.Sources.insert(Command.Sources.begin(), "--");
  erase_if(Command.Flags, [](const Words &Flag) {
    return !Flag.front().starts_with("-") || Flag.front().starts_with("-l");
  });
  if (B.Files.text().contains("#include"))
    Command.Flags.push_back(headerFlagsOf(Compiler));
  erase(Command.Flags, Words());
  return {.What = {.Command = Command.words(), .Name = Name, .IsHelper = true},
          .Name = Name};
}

static Guard guardOfRules(const Bug &B, ArrayRef<Rule> Rules,
                          const std::string &Name) {
  Check Obeys = checkByParser(B, "--rules", Name);
  Obeys.Runs = When::AtCheckpoints;
  Words Promises;
  for (const Rule &R : Rules) {
    Obeys.Forbidden.push_back(R.Tag.str());
    Promises.push_back(R.Forbids.str());
  }
  Obeys.Sentence = "Our own rules find no " + join(Promises, "; no ") + ".";
  return {Rules.size() == 1 ? "the rule against " + Promises.front()
                            : "our own rules",
          {Obeys},
          anyOf(Obeys.Forbidden)};
}

void pma::addRules(Bug &B, std::vector<Guard> &Guards, bool ReadsOriginal) {
  const std::string Log =
      ReadsOriginal ? B.observe(checkByParser(B, "--rules", "rules").What)
                          .front()
                          .Seen.Log
                    : "";
  std::vector<Rule> Kept;
  for (const Rule &R : Rules)
    if (StringRef(Log).contains(R.Tag))
      Guards.push_back(guardOfRules(B, R, "obeys_" + R.Tag.trim("[]").str()));
    else
      Kept.push_back(R);
  if (!Kept.empty())
    Guards.push_back(guardOfRules(B, Kept, "obeys_rules"));
}

/// Where Frama-C has only a function's contract, it takes any result for
/// possible. Its alarms are then about runs that never happen.
static std::string excuseOfAnalyzer(Bug &, StringRef Log) {
  static const Regex Assumed(
      "(using specification|Neither code nor specification) for function "
      "([[:alnum:]_]+)"),
      Harmless("^(printf(_va_[0-9]+)?|puts|putchar|abort|exit|free)$");
  SmallVector<StringRef, 3> Match;
  for (StringRef Line : split(Log, '\n'))
    if (Assumed.match(Line, &Match) && !Harmless.match(Match[2]))
      return "it cannot know what " + Match[2].str() + " gives";
  // After a `goto`, it may miss that `main` returns 0 at its end.
  if (Log.count("[eva:alarm]") == Log.count("initialized(&__retres)"))
    return "it takes the end of a function for unreachable";
  return "";
}

void pma::addAnalyzer(Bug &B, std::vector<Guard> &Guards) {
  constexpr double Seconds = 10;
  if (B.Good->isCXX())
    return;
  Guard &G = Guards.emplace_back(Guard{"Frama-C", {}, "\\[eva:alarm\\]"});
  G.Excuse = excuseOfAnalyzer;
  G.IsHopeless = Tokens(B.Files).count() > SmallTokens;
  if (!sys::findProgramByName("frama-c"))
    return;
  // It would take anything for the value of a volatile, and knows the library's
  // functions by their own names only. It gives these flags to a shell, so only
  // plain words of the user's join them.
  std::string Macros = AnalyzerMacros + std::string("-Dvolatile= ");
  for (StringRef Name : {"printf", "puts", "putchar", "malloc", "calloc",
                         "free", "abort", "exit", "memcpy", "memmove", "memset",
                         "memcmp", "strlen", "strcmp", "strcpy"})
    Macros += ("-D__builtin_" + Name + "=" + Name + " ").str();
  Words UsersMacros;
  for (const Words &Flag : B.Good->Flags)
    if (std::string Word = join(Flag, ""); isPreprocessorFlag(Word) &&
                                           quote(Word) == Word &&
                                           !StringRef(Word).contains(','))
      UsersMacros.push_back(AnalyzerMacros + Word);
  // The kernel of a current Frama-C translates variadic calls by itself.
  const bool HasPlugin = B.observe(Build{{"frama-c", "-no-autoload-plugins",
                                          "-load-module", "variadic"}})
                             .front()
                             .passed();
  // Its own headers clash with a program that holds those of the system.
  for (StringRef Headers : {"-include stdlib.h -include string.h", ""}) {
    Words Command{"frama-c",
                  "-no-autoload-plugins",
                  "-load-module",
                  HasPlugin ? "eva,variadic" : "eva",
                  "-machdep",
                  is_contained(B.Good->flagWords(), "-m32") ? "gcc_x86_32"
                                                            : "gcc_x86_64",
                  Macros + Headers.str(),
                  "-eva",
                  "-eva-slevel",
                  "1000",
                  "-eva-no-alloc-returns-null",
                  "-eva-no-print",
                  "-eva-no-show-progress",
                  "-unspecified-access",
                  "-warn-invalid-pointer"};
    append_range(Command, concat<const std::string>(UsersMacros, B.Names));
    G.Choices.push_back(
        {.What = {Command, "is_analyzed", Seconds},
         .Name = "is_analyzed",
         .Sentence = "Frama-C's value analysis raises no alarm.",
         .Forbidden = {"[eva:alarm]"},
         .Runs = When::OnceSmall});
  }
}

/// The analyzer's check of indices, which has a new name in newer Clangs.
static std::string boundsChecker(Bug &B, const std::string &Clang) {
  const Build Question{{Clang, "-cc1", "-analyzer-checker-help"}};
  return shows(B.observe(Question).front().Seen.Log, {"security.ArrayBound"})
             ? "security.ArrayBound"
             : "alpha.security.ArrayBoundV2";
}

Guard pma::clangAnalyzerGuard(Bug &B, const Words &Findings) {
  Guard G{"Clang's analyzer", {}, anyOf(Findings)};
  const Words Clangs = installedClangs(B);
  if (Clangs.empty())
    return G;
  const Words Flags{"--analyze", "--analyzer-output", "text", "-Xanalyzer",
                    "-analyzer-checker=alpha.unix.cstring.OutOfBounds," +
                        boundsChecker(B, Clangs.front())};
  G.Choices = {{.What = {commandLike(B, Clangs.front(), Flags).words(),
                         "is_analyzed", B.patience()},
                .Name = "is_analyzed",
                .Sentence = "Clang's analyzer finds no such fault.",
                .Forbidden = Findings,
                .Runs = When::AtCheckpoints}};
  return G;
}
