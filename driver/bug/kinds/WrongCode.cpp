//===- WrongCode.cpp - A program that two builds run differently ----------===//

#include "driver/bug/Kind.h"
#include "driver/bug/guards/Guards.h"
#include "driver/bug/leaps/Leaps.h"
#include "driver/test/Test.h"
#include "runtime/check/Evaluator.h"
#include "runtime/support/Errors.h"

using namespace llvm;
using namespace pma;

/// Where the original is refused, the message also names a flag that makes it
/// work.
static Error guardOrExplain(Bug &B) {
  Error Refusal = guardProgram(B);
  if (!Refusal || B.Box.HasStoppedRun)
    return Refusal;
  std::string Message = toString(std::move(Refusal));
  cantFail(tryLenientFlags(B));
  for (const Probe &Flag : B.WithFlag)
    if (Flag.isAbsent())
      Message += "\nnote: " + Flag.Subject + " hides the difference";
  return failure(Message);
}

/// What \p Flag does to the difference, if it was tried.
static Probe probeOfFlag(const Finding &F, StringRef Flag) {
  auto Found =
      find_if(F.WithFlag, [&](const Probe &P) { return P.Subject == Flag; });
  return Found == F.WithFlag.end() ? Probe() : *Found;
}

/// Why the compiler may be within its rights, although no guard objects.
static std::string doubtAbout(const Finding &F) {
  if (!F.hasGuard("is_safe") && !F.hasGuard("is_defined"))
    return "No sanitizer could look for undefined behaviour.";
  if (probeOfFlag(F, "-fno-strict-aliasing").isAbsent() &&
      !F.hasGuard("keeps_types"))
    return "-fno-strict-aliasing hides the difference, and the type sanitizer "
           "could not judge the program.";
  for (StringRef Flag : {"-fno-fast-math", "-ffp-contract=off"})
    if (probeOfFlag(F, Flag).isAbsent())
      return Flag.str() + " hides the difference. Without it, a compiler may "
                          "round differently.";
  if (F.Symptom.What.Launcher != F.Symptom.Reference.Launcher &&
      !probeOfFlag(F, "-O0").isAbsent())
    return "The builds run on different machines, and differ even without "
           "optimization. The program may depend on its machine.";
  return "";
}

namespace {

class WrongCode final : public Kind {
  Error observe(Bug &B) const override { return readBuilds(B); }

  std::vector<Step> preparation() const override {
    return {step::NameFiles,
            step::AskVersion,
            {loadProgram, Step::Fail, "preprocessing"},
            {embedInputs},
            {compareBuilds, Step::Fail, "comparing the two builds"},
            step::LimitMemory,
            {lightenProgram, Step::Undo, "leaving the library's output out"},
            {guardOrExplain, Step::Undo, "looking for undefined behaviour"}};
  }

  std::vector<Step> examination() const override {
    return {{dropEmptySources},
            {observeBuilds, Step::Undo,
             "recording the outputs, which the regression tests need"},
            step::HearGuards,
            step::DropPrivateParts,
            {quoteBuilds},
            {makeSelfChecking, Step::Undo, "making the result check itself"},
            {tryLenientFlags, Step::Undo,
             "trying -fno-strict-aliasing and -fwrapv"},
            step::FindGuiltyPass,
            step::Survey,
            {quoteIR, Step::Undo, "making the IR", Extra::IR}};
  }

  void equip(Bug &B, Test &Search) const override {
    Search.RunProgram = [&] {
      return TestRequest{
          .Checks = {{.What = (*Search.schedule())[0].Reference}}};
    };
    auto Merge = [&](const Program &P, FrontEnd &) {
      return mergedSources(B, P);
    };
    std::vector<Test::Leap> &First = Search.FirstLeaps;
    First = {Merge, std::bind_front(resumedLater, std::ref(B)),
             std::bind_front(carvedCalls, std::ref(B))};
    // One round opens the way for the next, as for a vector inside a map.
    constexpr size_t LibraryRounds = 3;
    First.insert(First.end(), LibraryRounds,
                 std::bind_front(withoutContainers, std::cref(B)));
    First.emplace_back(std::bind_front(withoutHeaders, std::cref(B)));
    Search.LastLeaps = {Merge};
  }

  Check probeOf(const Bug &B, const CompileCommand &Variant) const override {
    // Given its flags, a Clang builds for the same machine as the bad one.
    if (Variant.program() == B.Command.program() ||
        (B.Compiler.isClang() && isClang(Variant.program())))
      return {.What = B.badBuildOf(Variant)};
    return {.What = B.runOf(Variant, "it", B.RunSeconds)};
  }

  Probe read(const Bug &B, const TestRun &Run) const override {
    const Observation &Seen = Run.Seen;
    if (!Seen.Run || Run.How != TestRun::Exited)
      return cannotTell(Run);
    if (Seen.Run->How == Ending::NotStarted)
      return {Probe::CannotTell, "", RefusesFlags};
    if (Seen.behavesLike(*B.Right))
      return {Probe::Absent, "", "correct"};
    if (holds(B.Symptom, Seen, *B.Right))
      return {Probe::Shows, "", "shows the bug"};
    return {Probe::CannotTell, "",
            "differs from the good build in another way"};
  }

  Judgement judge(const Finding &F) const override {
    std::vector<Probe> Answers;
    copy_if(F.Others, std::back_inserter(Answers), std::mem_fn(&Probe::tells));
    if (const Opinion *Rival = F.rival(); Rival && Rival->shows())
      return all_of(Answers, std::mem_fn(&Probe::shows))
                 ? Judgement(
                       Judgement::Program,
                       Claim("With these flags, no other compiler that ran "
                             "the program agrees with the good build.",
                             Answers))
                 : Judgement::notKnown("With these flags, " + Rival->Subject +
                                       " differs from the good build too.");
    if (std::string Doubt = doubtAbout(F); !Doubt.empty())
      return Judgement::notKnown(Doubt);
    return {Judgement::Compiler,
            Claim("The two builds differ, and no guard finds a fault in the "
                  "program.",
                  F.Reproduction)};
  }

  Wording describe(const Finding &F) const override {
    const bool NamesPass =
        F.Compiler.Is == Identity::GCC && !F.Guilty.Name.empty();
    return {"miscompiles " + codeOf(F),
            "and the good build disagree about a " + codeOf(F) + " program",
            inTracker(F, "Wrong code", "wrong code") +
                (NamesPass ? " from " + F.Guilty.Name : ""),
            {inTracker(F, "miscompilation", "wrong-code")}};
  }

  std::optional<Expectation> expectation(const Finding &F) const override {
    if (!F.Right || !F.Right->Run)
      return std::nullopt;
    return Expectation{.Run = {{F.Symptom.What.Launcher, F.Right->Run->Code,
                                F.Right->Output}}};
  }
};

} // namespace

const Kind &pma::wrongCodeKind() {
  static const WrongCode Instance;
  return Instance;
}
