#include "driver/project/GuiltyCode.h"
#include "driver/project/FailingSet.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

Mix GuiltyCode::mix(const Project &P, const Words &Flags) const {
  Mix M = P.innocent();
  for (const Source &S : Sources)
    M.choose(S.Compile, {P.Bad.with(Flags)});
  return M;
}

static std::vector<Edit>
deoptimizingAllBut(const GuiltyCode &Guilty, size_t InSource,
                   ArrayRef<GuiltyCode::Function> Optimized) {
  std::vector<Edit> Edits;
  for (auto [Place, Function] : enumerate(Guilty.Sources[InSource].Functions))
    if (!is_contained(Optimized, GuiltyCode::Function{InSource, Place}))
      append_range(Edits, Function.Deoptimizing);
  return Edits;
}

std::vector<Edit> GuiltyCode::deoptimizingOthers(size_t InSource) const {
  return deoptimizingAllBut(*this, InSource, Functions);
}

std::string GuiltyCode::describe(Function F) const {
  return formatv("{0} ({1}:{2})", (*this)[F].Name, (*this)[F].File,
                 (*this)[F].FirstLine);
}

std::vector<GuiltyCode::Function> GuiltyCode::withCallees() const {
  std::vector<Function> Reached = Functions;
  for (size_t Next = 0; Next < Reached.size(); ++Next)
    for (uint32_t Place : (*this)[Reached[Next]].Callees)
      if (const Function Callee{Reached[Next].InSource, Place};
          !is_contained(Reached, Callee))
        Reached.push_back(Callee);
  return Reached;
}

static void tell(Project &P, GuiltyCode &Guilty, const Twine &Finding) {
  P.Shop.announce(Finding);
  Guilty.Findings += Finding.str() + "\n";
}

/// A change to the bad build of the whole project that makes the check pass.
static std::string workaroundByFlag(Project &P, const GuiltyCode &Guilty) {
  const Call &First = Guilty.Sources.front().Compile;
  for (const char *Flag : {"-O1", "-O0", "-fno-lto"}) {
    Mix M = Mix::of(P.Bad);
    M.choose(First, {P.Bad.with({Flag})});
    if (P.passes(M))
      return formatv("Workaround: compile {0} with {1}.", P.nameOf(First),
                     Flag);
  }
  Mix M = Mix::of(P.Bad);
  M.choose(First, {P.Good});
  return P.passes(M)
             ? formatv("Workaround: compile {0} with the good compiler.",
                       P.nameOf(First))
                   .str()
             : "Other objects go wrong too, so to change this one is no "
               "workaround.";
}

GuiltyCode pma::findGuiltyObjects(Project &P) {
  P.Shop.showProgress(
      formatv("looking for the guilty among {0} objects", P.compiles().size()));
  const size_t ChecksBefore = P.Checks;
  GuiltyCode Guilty;
  Words Names;
  auto Fails = [&](ArrayRef<size_t> Bad) {
    Mix M = P.innocent();
    for (size_t Place : Bad)
      M.choose(P.compiles()[Place], {P.Bad});
    return P.fails(M);
  };
  for (size_t Place : failingSet(P.compiles().size(), Fails)) {
    Guilty.Sources.push_back({P.compiles()[Place]});
    Names.push_back(P.nameOf(P.compiles()[Place]));
  }
  P.Shop.showProgress(formatv("that took {0} checks", P.Checks - ChecksBefore));
  if (Names.empty() || !P.fails(Guilty.mix(P)))
    P.Shop.goesOn(failure("the check is flaky: it does not fail again with the "
                          "objects that made it fail"));
  if (!P.Shop.goesOn())
    return Guilty;
  tell(P, Guilty,
       (Names.size() > 1 ? "Guilty objects, together: " : "Guilty object: ") +
           join(Names, ", "));
  tell(P, Guilty, workaroundByFlag(P, Guilty));
  return Guilty;
}

/// The guilty function, if any, that makes the check of the whole bad build
/// pass when it is not optimized.
static std::optional<GuiltyCode::Function>
workaroundByAttribute(Project &P, const GuiltyCode &Guilty) {
  for (GuiltyCode::Function F : Guilty.Functions) {
    const Source &S = Guilty.Sources[F.InSource];
    Mix M = Mix::of(P.Bad);
    M.choose(S.Compile, treatmentWith(P, S, Guilty[F].Deoptimizing, P.Bad));
    if (P.passes(M))
      return F;
  }
  return std::nullopt;
}

void pma::findGuiltyFunctions(Project &P, GuiltyCode &Guilty) {
  std::vector<GuiltyCode::Function> All;
  for (auto [InSource, S] : enumerate(Guilty.Sources)) {
    S = readSource(P, S.Compile);
    findFunctions(P, S);
    for (size_t Place = 0; Place < S.Functions.size(); ++Place)
      All.push_back({InSource, Place});
  }
  P.Shop.showProgress(
      formatv("looking for the guilty among {0} functions", All.size()));
  auto Choose = [&](ArrayRef<size_t> Places) {
    return to_vector(
        map_range(Places, [&](size_t Place) { return All[Place]; }));
  };
  auto Test = [&](ArrayRef<GuiltyCode::Function> Optimized) {
    Mix M = P.innocent();
    for (auto [InSource, S] : enumerate(Guilty.Sources))
      M.choose(S.Compile,
               treatmentWith(P, S,
                             deoptimizingAllBut(Guilty, InSource, Optimized),
                             P.Bad));
    return P.test(M).Is;
  };
  auto Fails = [&](ArrayRef<size_t> Places) {
    return Test(Choose(Places)) == Project::Verdict::Fails;
  };
  if (Test(All) != Project::Verdict::Fails)
    return tell(P, Guilty,
                "No function can be named: the failure does not show once the "
                "source is preprocessed.");
  if (const Project::Verdict::Kind None = Test({});
      None != Project::Verdict::Passes)
    return tell(P, Guilty,
                "No function can be named: with " + unoptimizedAttribute(P) +
                    " on each, " +
                    (None == Project::Verdict::Fails
                         ? "the check still fails."
                         : "the project does not build."));
  append_range(Guilty.Functions, Choose(failingSet(All.size(), Fails)));
  const auto Names = map_range(Guilty.Functions, [&](GuiltyCode::Function F) {
    return Guilty.describe(F);
  });
  tell(P, Guilty,
       (Guilty.Functions.size() > 1 ? "Guilty functions, together: "
                                    : "Guilty function: ") +
           join(Names, ", "));
  if (std::optional<GuiltyCode::Function> F = workaroundByAttribute(P, Guilty))
    tell(P, Guilty,
         "Workaround: put " + unoptimizedAttribute(P) +
             " before the definition of " + Guilty[*F].Name + ".");
}
