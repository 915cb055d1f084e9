//===- LeaveLibrary.cpp - Does without the library early ------------------===//
//
// The search ranks its units by the tokens that they remove, and an array has
// about as many as a std::vector. But without the library every later test
// takes a tenth of the time. So those rewrites go first.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/leaps/Leaps.h"

using namespace llvm;
using namespace pma;

static std::shared_ptr<Program> withUnits(const Program &P,
                                          ArrayRef<const Unit *> Units) {
  std::vector<const Edit *> Edits;
  for (const Unit *U : Units)
    append_range(Edits, make_pointer_range(U->Edits));
  return std::make_shared<Program>(splice(P, std::move(Edits)));
}

static bool overlap(const Unit &A, const Unit &B) {
  return any_of(A.Edits, [&](const Edit &Mine) {
    return any_of(B.Edits, [&](const Edit &Other) {
      return Mine.Range.overlaps(Other.Range);
    });
  });
}

/// As many of \p Units as can be made together without a new error.
static std::vector<const Unit *> validTogether(const Program &P,
                                               FrontEnd &Parser,
                                               const Analysis &Parsed,
                                               ArrayRef<const Unit *> Units) {
  auto IsValid = [&](ArrayRef<const Unit *> Chosen) {
    return Parser
               .diagnose(*withUnits(P, Chosen), Parsed.Errors, {}, /*Enough=*/1)
               .Verdict == Validity::Valid;
  };
  std::vector<const Unit *> Apart, Chosen;
  for (const Unit *U : Units)
    if (none_of(Apart, [&](const Unit *Other) { return overlap(*U, *Other); }))
      Apart.push_back(U);
  if (Apart.empty() || IsValid(Apart))
    return Apart;
  for (const Unit *U : Apart)
    if (Chosen.push_back(U); !IsValid(Chosen))
      Chosen.pop_back();
  return Chosen;
}

/// The units of those \p Kinds that are enabled, of which as many as can be are
/// made together in the first candidate. With \p AlsoSingly, each then has a
/// candidate of its own.
static std::vector<Trial> candidatesOf(const Bug &B, const Program &P,
                                       FrontEnd &Parser, ArrayRef<Pass> Kinds,
                                       bool AlsoSingly) {
  PassSet Wanted;
  for (Pass Kind : Kinds)
    Wanted[size_t(Kind)] = B.C.Search.Passes[size_t(Kind)];
  if (Wanted.none() || !B.Command.isCXX() || !P.text().contains("#include <"))
    return {};
  const Analysis Parsed = Parser.analyze(Tokens(P), Wanted, {});
  const std::vector<const Unit *> Valid = validTogether(
      P, Parser, Parsed, to_vector(make_pointer_range(Parsed.Units)));
  if (Valid.empty())
    return {};
  std::vector<Trial> Trials{
      {withUnits(P, Valid), Valid[0]->Kind, Valid.size()}};
  if (AlsoSingly && Valid.size() > 1)
    for (const Unit *U : Valid)
      Trials.push_back({withUnits(P, U), U->Kind, /*Units=*/1});
  return Trials;
}

std::vector<Trial> pma::withoutContainers(const Bug &B, const Program &P,
                                          FrontEnd &Parser) {
  return candidatesOf(B, P, Parser, {Pass::Containers, Pass::LibraryCalls},
                      /*AlsoSingly=*/true);
}

std::vector<Trial> pma::withoutHeaders(const Bug &B, const Program &P,
                                       FrontEnd &Parser) {
  return candidatesOf(B, P, Parser, {Pass::SystemIncludes},
                      /*AlsoSingly=*/false);
}
