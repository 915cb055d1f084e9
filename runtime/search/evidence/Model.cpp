#include "runtime/search/evidence/Model.h"
#include "runtime/search/core/Tuning.h"
#include "llvm/Support/JSON.h"
#include <cmath>

using namespace llvm;
using namespace pma;

static double logOdds(double Chance) { return std::log(Chance / (1 - Chance)); }

Model::Model(Question Asked, raw_ostream *Lessons)
    : Asked(Asked), Lessons(Lessons) {
#define FEATURE(Name, OnPassing, OnValidity)                                   \
  Weights[Feature::Name] = Asked == Passes ? (OnPassing) : (OnValidity);
#include "runtime/search/evidence/Features.def"
  for (const PassInfo &P : allPasses())
    Priors[size_t(P.Id)] = logOdds(Asked == Passes ? P.Odds : P.Validity);
}

double Model::predict(Pass Kind, const Features &Traits) const {
  double Sum = Priors[size_t(Kind)];
  for (auto [Weight, Value] : zip(Weights.Values, Traits.Values))
    Sum += Weight * Value;
  return 1 / (1 + std::exp(-Sum));
}

/// One line of JSON, as utils/benchmark/fit.py reads it.
void Model::record(ArrayRef<Member> Group, bool Holds, double Trust) const {
  json::Array Members;
  for (const Member &M : Group)
    Members.push_back(
        json::Array{infoOf(M.Kind).Name, json::Array(M.Traits.Values)});
  *Lessons << json::Value(
                  json::Array{int(Asked), Holds, Trust, std::move(Members)})
           << '\n';
}

void Model::learn(ArrayRef<Member> Group, bool Holds, double Trust) {
  if (any_of(Group,
             [](const Member &M) { return M.Traits[Feature::Always] == 0; }))
    return;
  if (Lessons)
    record(Group, Holds, Trust);
  std::vector<double> Chances;
  double All = 1;
  for (const Member &M : Group)
    All *= Chances.emplace_back(predict(M.Kind, M.Traits));
  // Each member is right or wrong by the difference between what is now known
  // of it and what was predicted. A large group must not overturn all that was
  // known before, so the step shrinks with the sum of those differences.
  std::vector<double> Errors;
  double Surprise = 0;
  for (double Chance : Chances)
    Surprise += std::abs(
        Errors.emplace_back((Holds ? 1 : afterFailure(Chance, All)) - Chance));
  const double Step =
      Trust * tuning::LearningRate / std::max(1.0, Surprise / 2);
  for (auto [M, Error] : zip(Group, Errors)) {
    Priors[size_t(M.Kind)] += Step * Error;
    Weights[Feature::Always] += float(Step * Error);
  }
}
