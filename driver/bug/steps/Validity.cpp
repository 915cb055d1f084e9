//===- Validity.cpp - Keeps valid code valid ------------------------------===//
//
// Validity is a ladder. A run takes the highest rung that holds:
//
// 1. Another compiler accepts the text.
// 2. Another compiler accepts the source as it was written, but not the library
//    that the failing one has preprocessed. The guards of rung 3 hold until
//    it accepts a smaller text, which is rung 1.
// 3. No other compiler knows the language. Neither the failing compiler nor our
//    parser may find a new error.
//
// Code that is known to be invalid is on no rung, and has no guard.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/Steps.h"
#include "driver/bug/guards/Guards.h"
#include "driver/input/CompilerDefaults.h"
#include "runtime/lexical/NewSyntax.h"

using namespace llvm;
using namespace pma;

namespace {

struct Acceptance {
  CompileCommand Command;
  /// Its log lists the warnings that matter.
  TestRun Run;
};

} // namespace

/// \p Compiler, with those flags of \p Bad that say what the code means.
static CompileCommand readingLike(const CompileCommand &Bad,
                                  const std::string &Compiler) {
  CompileCommand Plain{{Compiler}, {}, {"-fsyntax-only"}, Bad.Sources};
  copy_if(withStandard(Bad).Flags, std::back_inserter(Plain.Flags),
          [](const Words &Flag) {
            StringRef Name = Flag.front();
            return isDialectFlag(Name) || isStandardFlag(Name) ||
                   Name.starts_with("-x") || Name.starts_with("-I") ||
                   Name.starts_with("-D") || Name.starts_with("-U") ||
                   Name.starts_with("-isystem") ||
                   Name.starts_with("-iquote") || Name == "-include";
          });
  return Plain;
}

/// Whether \p Program is the failing compiler. That may stand behind a wrapper,
/// or be a copy, or a cc1plus; then it is known by its version.
static bool isFailingCompiler(const Bug &B, StringRef Program,
                              const Words &Installed) {
  auto IsFailing = [&](StringRef Name) {
    return isSameProgram(Name, B.Command.program());
  };
  if (IsFailing(Program))
    return true;
  return !B.Compiler.Number.empty() && none_of(Installed, IsFailing) &&
         isClang(Program) == B.Compiler.isClang() &&
         defaultsOf(Program, B.Command.isCXX(), {}).Major ==
             B.Compiler.Number.getMajor();
}

/// The installed compilers but for the failing one, the likeliest to accept its
/// text first. With \p OnlyNewest, there is one of each family.
static Words otherCompilers(const Bug &B, bool OnlyNewest = false) {
  const CompileCommand &Bad = B.Command;
  const Words Installed = installedCompilers(Bad.isCXX());
  Words Others;
  for (const std::string &Name : Installed) {
    if (isFailingCompiler(B, Name, Installed))
      continue;
    if (!OnlyNewest || Others.empty() ||
        isClang(Others.back()) != isClang(Name))
      Others.push_back(Name);
  }
  // Preprocessed C++ suits the family that preprocessed it. For C, the newest
  // Clang goes before the GCCs: it warns of more without generating code.
  if (Bad.isCXX())
    std::stable_partition(Others.begin(), Others.end(), [&](StringRef Name) {
      return isClang(Name) == B.Compiler.isClang();
    });
  else if (auto Clang = find_if(Others, isClang); Clang != Others.end())
    std::rotate(Others.begin(), Clang, Clang + 1);
  return Others;
}

/// \p Compilers, with the newest of each family first.
static Words newestFirst(const Bug &B, Words Compilers) {
  const Words Newest = otherCompilers(B, /*OnlyNewest=*/true);
  std::stable_partition(
      Compilers.begin(), Compilers.end(),
      [&](StringRef Name) { return is_contained(Newest, Name); });
  return Compilers;
}

/// The first of \p Compilers that accepts the sources of \p Bad.
static std::optional<Acceptance>
firstToAccept(Bug &B, const CompileCommand &Bad,
              ArrayRef<std::string> Compilers) {
  const auto Share = B.takeShareOfRun();
  // The first usually does, so it is asked alone.
  for (size_t Count = 1; !Compilers.empty();
       Compilers = Compilers.drop_front(std::min(
           Compilers.size(), std::exchange(Count, size_t(B.Box.slots()))))) {
    std::vector<Check> Checks;
    for (const std::string &Compiler : Compilers.take_front(Count)) {
      Checks.push_back(listingWarnings(
          B, withFlags(readingLike(Bad, Compiler), {"-Wfatal-errors"})));
      Checks.back().What.Seconds = B.patience();
    }
    for (auto [Compiler, Run] :
         zip(Compilers, B.Box.evaluateAll(Checks, B.Files)))
      if (Run.passed())
        return Acceptance{readingLike(Bad, Compiler), Run};
  }
  return std::nullopt;
}

/// Whether the failing compiler has found an error in the code before it
/// crashed. A back end words its own complaints in the same way.
static bool hasRejectedCode(const Bug &B) {
  return B.Symptom.Wants == Expect::Crashes && !B.IsInBackEnd &&
         !errorsIn(B.Output).empty();
}

/// Rung 3. Returns false, and changes nothing, if the code turns out to be
/// invalid. \p MayBeInvalid is false if some compiler has accepted it.
static bool guardWithoutValidator(Bug &B, bool MayBeInvalid) {
  CompileCommand Own = B.Command;
  Own.Action = {"-fsyntax-only"};
  Check Parses = checkByParser(B, "--errors", "parses");
  Parses.Sentence = "Our parser finds no new error, and no open bracket or "
                    "statement.";
  Parses.What.Seconds = B.patience();
  std::vector<Check> Trials(B.C.UseParser, Parses);
  const bool AsksOwn = B.Command.Action != Own.Action && !B.Command.isCC1() &&
                       !B.Command.isTool() &&
                       !isGCCFrontEnd(B.Command.program());
  if (AsksOwn) {
    Trials.push_back(listingWarnings(B, Own));
    Trials.back().What.Seconds = B.patience();
  }
  const std::vector<TestRun> Runs = B.Box.evaluateAll(Trials, B.Files);
  const bool OwnAccepts = AsksOwn && Runs.back().passed();
  const bool HasParsed = B.C.UseParser && Runs.front().passed();
  const StringRef ParsersLog =
      HasParsed ? StringRef(Runs.front().Seen.Log) : "";
  if (MayBeInvalid && !OwnAccepts && B.Symptom.Wants != Expect::Prints &&
      !errorsIn(ParsersLog).empty() && !hasNewSyntax(Tokens(B.Files)))
    return false;
  if (OwnAccepts) {
    Check &Accepts =
        B.Guards.emplace_back(refusingNewWarnings(B, Own, Runs.back()));
    Accepts.Name = Accepts.What.Name = "passes_front_end";
    Accepts.Sentence = "With -fsyntax-only, " + Accepts.Sentence;
  } else if (B.Symptom.Wants == Expect::Crashes) {
    refuseNewErrors(B.Symptom, B.Output);
    B.Symptom.Sentence.insert(B.Symptom.Sentence.size() - 1,
                              ", with no new error");
  }
  if (HasParsed) {
    refuseNewErrors(Parses, ParsersLog);
    Parses.Cost = Runs.front().Seconds;
    B.Guards.push_back(Parses);
  }
  return true;
}

static void chooseRung(Bug &B) {
  // Where the failing compiler has an error itself, the others mostly agree.
  const bool IsRejected = hasRejectedCode(B);
  const Words Others = otherCompilers(B, /*OnlyNewest=*/IsRejected);
  if (std::optional<Acceptance> Found =
          B.Good ? Acceptance{*B.Good, B.GoodRun}
                 : firstToAccept(B, B.Command, Others)) {
    B.Validator = Found->Command;
    B.Guards = {refusingNewWarnings(B, Found->Command, Found->Run)};
    B.Seconds += B.Good ? 0 : Found->Run.Seconds;
    return B.notice("keeping the code valid for " + B.Validator->program());
  }
  std::optional<Acceptance> Found =
      B.Written ? firstToAccept(B, *B.Written, newestFirst(B, Others))
                : std::nullopt;
  if ((IsRejected && !Found) ||
      !guardWithoutValidator(B, /*MayBeInvalid=*/!Found && !Others.empty()))
    return B.notice("the code is invalid, so it need not stay valid");
  B.IsPossiblyValid = true;
  // A compiler that does not know a header, or a feature that the bug can
  // spare, may yet accept a smaller text.
  for (std::string Name : otherCompilers(B, /*OnlyNewest=*/true)) {
    const bool Accepts =
        Found && isClang(Found->Command.program()) == isClang(Name);
    if (Accepts)
      Name = Found->Command.program();
    Check Later = refusingNewWarnings(B, readingLike(B.Command, Name),
                                      Accepts ? Found->Run : TestRun());
    Later.Name = Later.What.Name += isClang(Name) ? "_for_clang" : "_for_gcc";
    Later.Runs = When::OnceSmall;
    Later.What.Seconds = B.patience();
    B.Waiting.push_back({Name, {Later}});
  }
  if (!Found)
    return B.notice("no other compiler accepts the code, so it is only kept "
                    "from drawing new errors");
  B.AcceptsWritten = Found->Command;
  B.notice("keeping the code valid for " + nameOfProgram(Found->Command) +
           ", once the headers that it cannot read are gone");
}

Error pma::findValidator(Bug &B) {
  if (B.Good || !B.C.AllowInvalid)
    chooseRung(B);
  else
    B.notice("the code need not stay valid");
  if (!B.Box.HasStoppedRun) {
    B.quickenSymptom();
    B.Box.HasStoppedRun = false;
  }
  return Error::success();
}

Error pma::judgeValidity(Bug &B) {
  auto Accept = [&](const CompileCommand &By) {
    B.Errors = {Probe::Absent, nameOfProgram(By), "accepts the code"};
  };
  // The good command may be the failing compiler with other flags.
  if (B.Validator &&
      !isFailingCompiler(B, B.Validator->program(),
                         installedCompilers(B.Command.isCXX()))) {
    Accept(*B.Validator);
    return Error::success();
  }
  if (!B.Validator && B.C.AllowInvalid)
    return Error::success();
  std::optional<Acceptance> Found =
      firstToAccept(B, B.Command, newestFirst(B, otherCompilers(B)));
  if (Found)
    Accept(Found->Command);
  if (!Found || B.Validator)
    return Error::success();
  B.Validator = Found->Command;
  // The guards of rung 3 have served their turn.
  erase_if(B.Guards, [](const Check &Guard) {
    return judgesValidity(Guard) && !Guard.Name.starts_with("is_valid");
  });
  if (none_of(B.Guards, [&](const Check &Guard) {
        return judgesValidity(Guard) &&
               Guard.What.Command.front() == B.Validator->program();
      })) {
    Check &Accepts = B.Guards.emplace_back(
        Check::that(Expect::Compiles, compileOf(*B.Validator)));
    Accepts.Sentence = nameOfProgram(*B.Validator) + " accepts the code.";
  }
  // Code that was invalid at first has had no guard of its cleanness.
  if (!B.IsPossiblyValid && B.C.wants(Extra::CleanCode))
    if (Guard Clean = cleanCodeGuard(B, /*IsRun=*/false);
        !Clean.Choices.empty())
      B.Waiting.push_back(Clean);
  return Error::success();
}

bool pma::judgesValidity(const Check &Guard) {
  return Guard.Name.starts_with("is_valid") ||
         Guard.Name == "passes_front_end" || Guard.Name == "parses";
}
