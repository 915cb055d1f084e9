//===- Model.h - From a unit's features to a probability --------*- C++ -*-===//
//
// A logistic regression. The log-odds of a unit are those of its pass, plus the
// weighted sum of its features. During a run, each verdict moves the odds of
// its own pass, and those of all passes.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_EVIDENCE_MODEL_H
#define PMA_RUNTIME_SEARCH_EVIDENCE_MODEL_H

#include "runtime/search/core/ParsedText.h"

namespace pma {

enum class Feature : uint8_t {
#define FEATURE(Name, ...) Name,
#include "runtime/search/evidence/Features.def"
  Count
};

struct Features {
  float &operator[](Feature F) { return Values[size_t(F)]; }
  float operator[](Feature F) const { return Values[size_t(F)]; }
  std::array<float, size_t(Feature::Count)> Values{};
};

/// A unit as a part of a move.
struct Member {
  UnitIndex Unit;
  UnitKey Key;
  Pass Kind;
  /// The chance that it passes the test if it is valid, and that it is valid.
  float Chance = 1, Validity = 1;
  /// All 0 if those chances do not come from the models.
  Features Traits;
};

class Model {
public:
  enum Question : uint8_t { Passes, IsValid };
  /// Each lesson is also written to \p Lessons, unless that is null.
  explicit Model(Question Asked, llvm::raw_ostream *Lessons = nullptr);

  double predict(Pass Kind, const Features &Traits) const;
  /// Learns that all of \p Group have the property or, unless \p Holds, that at
  /// least one lacks it. \p Trust is the chance that this is so.
  void learn(llvm::ArrayRef<Member> Group, bool Holds, double Trust = 1);

private:
  void record(llvm::ArrayRef<Member> Group, bool Holds, double Trust) const;

  Question Asked;
  llvm::raw_ostream *Lessons;
  Features Weights;
  std::array<double, NumPasses> Priors{};
};

/// Several things each hold with some chance, and all of them with the chance
/// \p All. Returns the chance of the one that had \p Own, once it is known that
/// not all hold.
inline double afterFailure(double Own, double All) {
  return All < 1 ? std::max(0.0, Own - All) / (1 - All) : 0;
}

} // namespace pma

#endif
