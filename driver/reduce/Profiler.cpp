#include "driver/reduce/Profiler.h"
#include "runtime/search/core/Coverage.h"

using namespace llvm;
using namespace pma;

namespace {

class Profiler final : public FrontEnd {
public:
  Profiler(std::unique_ptr<FrontEnd> Parser, Sandbox Box,
           std::function<TestRequest()> RunProgram, PassSet Enabled,
           std::function<void(const Twine &)> Notice)
      : Parser(std::move(Parser)), Box(std::move(Box)),
        RunProgram(std::move(RunProgram)), Enabled(Enabled),
        Notice(std::move(Notice)) {}

  Analysis analyze(const Tokens &Toks, PassSet Passes,
                   ArrayRef<Span> Masks) override {
    // Each probe joins the search with the pass that can only guess the same.
    for (auto [Probe, Guessing] :
         {std::pair(Pass::Unexecuted, Pass::Statements),
          {Pass::Observed, Pass::Values}})
      if (Enabled[size_t(Probe)] && Passes[size_t(Guessing)])
        Passes.set(size_t(Probe));
    Analysis A = Parser->analyze(Toks, Passes, Masks);
    // The probes of `carve` need two builds, and are left to whoever asked for
    // them.
    UnitList Probed = takeUnits(A.Units, [](const Unit &U) {
      return U.pass().has(Untiered) && U.Kind != Pass::Carve;
    });
    if (!Probed.empty())
      if (std::optional<Profile> P = profile(Toks.program(), Probed))
        addUnits(Toks, Probed, *P, A.Units);
    return A;
  }

  Validity screen(const Program &Candidate, ArrayRef<uint32_t> Known,
                  ArrayRef<Span> Masks) override {
    return Parser->screen(Candidate, Known, Masks);
  }
  Diagnosis diagnose(const Program &Candidate, ArrayRef<uint32_t> Known,
                     ArrayRef<Span> Masks) override {
    return Parser->diagnose(Candidate, Known, Masks);
  }
  Diagnosis diagnoseUpTo(uint32_t Count, const Program &Candidate,
                         ArrayRef<uint32_t> Known,
                         ArrayRef<Span> Masks) override {
    return Parser->diagnoseUpTo(Count, Candidate, Known, Masks);
  }
  uint64_t peakMemory() const override { return Parser->peakMemory(); }

private:
  std::optional<Profile> profile(const Program &P, const UnitList &Probed) {
    TestRequest Request = RunProgram();
    Request.WantsProfile = true;
    TestRun Run = Box.runAll(Request, instrument(P, Probed)).front();
    // A program that is seen to end by itself may just have reached no probe.
    if (Run.passed() && (!Run.Profile.empty() || Run.Seen.hasExited()))
      return readProfile(Run.Profile);
    // The search also asks about texts that it has yet to test.
    if (!HasFailed &&
        (!Run.FailedCheck || Box.runAll(RunProgram(), P).front().passed()) &&
        !Box.HasStoppedRun) {
      HasFailed = true;
      Notice("going on without coverage, since the instrumented files give "
             "none: " +
             (Run.FailedCheck ? "they do not compile" : describeRun(Run)));
    }
    return std::nullopt;
  }

  static void addUnits(const Tokens &Toks, const UnitList &Probed,
                       const Profile &P, UnitList &Units) {
    auto Add = [&](const Unit &From, SmallVector<Edit, 1> Edits) {
      Unit U{
          .Kind = From.Kind, .Parent = From.Parent, .Edits = std::move(Edits)};
      for (const Edit &E : U.Edits)
        U.Weight +=
            int32_t(Toks.within(E.Range).size() - Tokens::count(E.Text));
      Units.push_back(std::move(U));
    };
    SmallVector<Edit, 1> AllUnexecuted;
    for (const Unit *U : unexecutedAmong(Probed, P)) {
      AllUnexecuted.push_back(U->Edits[0]);
      Add(*U, {U->Edits[0]});
    }
    for (auto [Id, U] : enumerate(Probed)) {
      if (auto Seen = P.find(Id); U.Kind == Pass::Observed && Seen != P.end()) {
        // What is always 0 is a unit of another pass already.
        auto [First, Last] = Seen->second.FirstAndLast;
        for (int64_t Value : ArrayRef(Seen->second.FirstAndLast)
                                 .take_back(First == Last ? 1 : 2))
          if (Value)
            Add(U, {{U.extent(), U.Value == Observes::Signed
                                     ? std::to_string(Value)
                                     : std::to_string(uint64_t(Value))}});
      }
    }
    if (AllUnexecuted.size() > 2)
      Add({.Kind = Pass::Unexecuted}, AllUnexecuted);
  }

  std::unique_ptr<FrontEnd> Parser;
  Sandbox Box;
  std::function<TestRequest()> RunProgram;
  PassSet Enabled;
  std::function<void(const Twine &)> Notice;
  bool HasFailed = false;
};

} // namespace

std::unique_ptr<FrontEnd>
pma::makeProfiler(std::unique_ptr<FrontEnd> Parser, Sandbox Box,
                  std::function<TestRequest()> RunProgram, PassSet Enabled,
                  std::function<void(const Twine &)> Notice) {
  return std::make_unique<Profiler>(std::move(Parser), std::move(Box),
                                    std::move(RunProgram), Enabled,
                                    std::move(Notice));
}
