#include "driver/project/Project.h"
#include "driver/input/Compilers.h"
#include "driver/output/Console.h"
#include "driver/project/Mirror.h"
#include "driver/project/StandIn.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Paths.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace llvm;
using namespace pma;

/// Two compilers cannot link each other's intermediate code.
static Toolchain mixable(const Toolchain &Good, const Toolchain &Bad) {
  return isSameProgram(Good.program(), Bad.program()) ? Good
                                                      : Good.with({"-fno-lto"});
}

Project::Project(Workshop &Shop, std::string Folder, const Toolchain &Good,
                 Toolchain Bad)
    : Shop(Shop), GoodAsGiven(Good), Good(mixable(Good, Bad)),
      Bad(std::move(Bad)), Folder(std::move(Folder)) {}

StringRef Project::noteOnConfinement() const {
  return Shop.options().May.IsUnconfined
             ? ""
             : "\nnote: the build and the check run in a copy of the project, "
               "and can write only "
               "there and in $TMPDIR; the check has no network; see --writable "
               "and --unconfined";
}

TestRun Project::rebuild(const Plan &Orders) {
  SmallString<128> Output;
  std::ignore = sys::fs::real_path(Shop.options().OutputFolder, Output);
  Shop.goesOn(copyProject(Folder, Shop.Work.tree(), Output.str().str())
                  .moveInto(LeftOut));
  return Shop.runInTree(*Shop.options().BuildCommand, Orders,
                        /*IsCheck=*/false);
}

TestRun Project::check(const Plan &Orders, const Conditions &With) {
  return Shop.runInTree(*Shop.options().CheckCommand, Orders, /*IsCheck=*/true,
                        Orders.Records ? HUGE_VAL
                                       : With.Slowdown *
                                             patienceFor(Recorded.CheckSeconds),
                        With.Settings);
}

Error Project::recordAnew() {
  const Plan Orders{Good, Mix::of(Good), /*Records=*/true};
  Shop.showProgress("building with the good compiler");
  Shop.goesOn(emptyFolder(Shop.Work.calls()));
  const TestRun Built = rebuild(Orders);
  if (Shop.goesOn() && !Built.passed())
    return failure(
        "the build fails with the good compiler: " + describeRun(Built) +
        (LeftOut.empty() ? noteOnConfinement().str()
                         : "\nnote: the copy of the project lacks '" +
                               join(LeftOut, "' and '") +
                               "', which CMake or Meson has configured for "
                               "other compilers; "
                               "let --build configure the project too"));
  Shop.goesOn(Recorded.addCalls(Shop.Work, /*AreOfCheck=*/false));
  Recorded.findPlaces(Shop.Work);
  if (!Shop.goesOn() ||
      !Shop.goesOn(mirror(Shop.Work.tree(), Shop.Work.built())))
    return Shop.takeError();
  Words Products;
  for (const Recording::Step &S : Recorded.Steps)
    append_range(Products, S.Places);
  TestRun Checked;
  const Words Opened =
      filesOpenedDuring(Products, [&] { Checked = check(Orders, {}); });
  if (Shop.goesOn() && !Checked.passed())
    return failure("the check fails even with the good compiler: " +
                   describeRun(Checked) + noteOnConfinement());
  Shop.goesOn(Recorded.addCalls(Shop.Work, /*AreOfCheck=*/true));
  Recorded.markNeeded(Opened);
  Recorded.CheckSeconds = Checked.Seconds;
  return Shop.takeError();
}

void Project::listCompiles() {
  StringSet<> Keys;
  Compiles.clear();
  // What a configure script compiles is gone after the build.
  auto HasLasted = [&](const Call &Made) {
    return sys::fs::exists(absolutePath(nameOf(Made), Shop.Work.built()));
  };
  for (const Recording::Step &S : Recorded.Steps)
    if (S.What.Does == Call::Compile &&
        (S.Matters || (Rebuilds && HasLasted(S.What))) &&
        Keys.insert(S.What.key()).second)
      Compiles.push_back(S.What);
  // A parallel build has no order of its own.
  sort(Compiles, [&](const Call &A, const Call &B) {
    return std::pair(nameOf(A), A.key()) < std::pair(nameOf(B), B.key());
  });
}

Error Project::record() {
  if (StringRef(Shop.Work.Path).contains(':'))
    return failure("the path of -o must hold no colon, since a folder below it "
                   "goes on PATH");
  for (const std::string &Part :
       {Shop.Work.stored(""), Shop.Work.known(""), Shop.Work.temporary()})
    Shop.goesOn(errorCodeToError(sys::fs::create_directories(Part)));
  Shop.goesOn(installStandIns(Shop.Work));
  if (!Shop.options().May.IsUnconfined &&
      !Shop.run(quoteAll({helperPath("pma-worker"), "--can-mount"})).passed() &&
      Shop.goesOn())
    Console().notice(
        "this system allows no user namespaces, so the build and the check can "
        "change the permissions and times of files outside their copy");
  Recorded = decoded<Recording>(Shop.recall("recording", [&] {
               Shop.goesOn(recordAnew());
               return encoded(Recorded);
             })).value_or(Recording());
  if (Shop.goesOn() && none_of(Recorded.Steps, [](const Recording::Step &S) {
        return S.What.Does == Call::Compile;
      }))
    return failure(
        "the build compiles no C or C++ source by a way that we can see\n"
        "note: it must call the compiler by $CC, $CXX or a usual name on PATH, "
        "and not by "
        "a whole path; and it must not be up to date, or have been configured "
        "with such a path");
  listCompiles();
  return Shop.takeError();
}

Error Project::compareSides() {
  if (Error Err = checkSteadiness(Mix::of(Good), Verdict::Passes))
    return Err;
  Shop.showProgress("building with the bad compiler");
  // With no object from the bad compiler, the links must give a good program.
  if (Compiles.empty() || !fails(Mix::of(Bad)) || !passes(innocent())) {
    Rebuilds = true;
    listCompiles();
    const Verdict Whole = test(Mix::of(Bad));
    if (!Shop.goesOn())
      return Shop.takeError();
    if (Whole.Is == Verdict::DoesNotBuild)
      return failure("the build fails with the bad compiler; if that crashes, "
                     "see pma-cc: " +
                     Whole.Account);
    if (Whole.Is == Verdict::Passes)
      return failure("the check passes with the bad compiler too");
    if (!passes(innocent()))
      return failure("the check fails as soon as the bad compiler links the "
                     "project, so no object "
                     "is to blame: " +
                     test(innocent()).Account);
    if (Shop.goesOn())
      Console().notice("to link again does not give what the build does, as "
                       "when a tool that it runs "
                       "is miscompiled; so each step takes a whole build");
  }
  return Shop.takeError();
}

Error Project::checkSteadiness(const Mix &M, Verdict::Kind Wanted) {
  constexpr double Seconds = 5, MostRounds = 6;
  const auto Rounds =
      uint64_t(std::clamp(Seconds / Recorded.CheckSeconds, 1.0, MostRounds));
  const std::string Other =
      Shop.recall(encoded(M, Rebuilds, Wanted), [&]() -> std::string {
        for (uint64_t Round = 0; Round < (Rebuilds ? 1 : Rounds); ++Round)
          if (const Verdict Next = run(M, {}); Next.Is != Wanted)
            return Next.Account;
        return "";
      });
  if (Shop.goesOn() && !Other.empty())
    return failure("the check is flaky. With the same objects it has " +
                   Twine(Wanted == Verdict::Passes ? "passed" : "failed") +
                   ", but another time " + Other);
  return Shop.takeError();
}

Project::Verdict Project::run(const Mix &M, const Conditions &With) {
  const Plan Orders{Good, M};
  ++Checks;
  if (Rebuilds) {
    if (const TestRun Built = rebuild(Orders); !Built.passed())
      return {Verdict::DoesNotBuild, describeRun(Built)};
  } else if (std::string Log; !relink(M, Log)) {
    return {Verdict::DoesNotBuild, Log};
  }
  const TestRun Checked = check(Orders, With);
  return {!Shop.goesOn()     ? Verdict::DoesNotBuild
          : Checked.passed() ? Verdict::Passes
                             : Verdict::Fails,
          describeRun(Checked)};
}

Project::Verdict Project::test(const Mix &M) {
  const std::string Answer = Shop.recall(encoded(M, Rebuilds), [&] {
    const Verdict New = run(M, {});
    return char(New.Is) + New.Account;
  });
  return Answer.empty() ? Verdict()
                        : Verdict{Verdict::Kind(Answer[0]), Answer.substr(1)};
}

std::string Project::nameOf(StringRef Path, StringRef Start) const {
  SmallString<128> Full(absolutePath(Path, Start));
  sys::path::remove_dots(Full, /*remove_dot_dot=*/true);
  StringRef Name = Full;
  Name.consume_front(Shop.Work.tree() + "/");
  return Name.str();
}

std::string Project::nameOf(const Call &Compile) const {
  return nameOf(Compile.Source, Compile.Folder);
}

Words Project::libraries() const {
  Words Flags;
  for (const Recording::Step &S : Recorded.Steps)
    for (StringRef Word : S.What.Arguments) {
      auto IsNamed = [&](const FileVersion &Input) {
        return sys::path::filename(Input.Path)
            .starts_with(("lib" + Word.substr(2) + ".").str());
      };
      const bool IsOutside =
          Word.starts_with("-l")
              ? Word.size() > 2 && none_of(S.What.Inputs, IsNamed)
          : Word.starts_with("-L/")
              ? !Shop.Work.holds(Word.substr(2).str() + "/")
              : Word.starts_with("/") && isLinkerInput(Word) &&
                    !Shop.Work.holds(Word);
      if (S.Matters && S.What.Does == Call::Link && IsOutside &&
          !is_contained(Flags, Word))
        Flags.push_back(Word.str());
    }
  return Flags;
}
