//===- Recording.h - What the good build has done ---------------*- C++ -*-===//

#ifndef PMA_DRIVER_PROJECT_RECORDING_H
#define PMA_DRIVER_PROJECT_RECORDING_H

#include "driver/project/WorkFolder.h"

namespace pma {

struct Recording {
  /// A call, and where its files come from and go to.
  struct Step {
    Call What;
    /// For each input, the place of the step that has made it, or NoMaker.
    std::vector<uint32_t> Makers;
    /// The files that hold its output once the build has ended.
    Words Places;
    /// The check depends on it.
    bool Matters = false;
    /// The check has made the call, and makes it again each time.
    bool IsOfCheck = false;
  };
  static constexpr uint32_t NoMaker = ~0U;

  /// In the order in which they have ended.
  std::vector<Step> Steps;
  /// How long the check of the good build has taken.
  double CheckSeconds = 0;

  /// Takes the calls that the stand-ins have noted since the last time.
  llvm::Error addCalls(const WorkFolder &Work, bool AreOfCheck);
  /// Finds where the outputs lie in the tree, also under other names.
  void findPlaces(const WorkFolder &Work);
  /// The check has opened the files \p Opened, so they matter, and all that
  /// they are made from.
  void markNeeded(const Words &Opened);
};

template <typename IO> void fields(IO &Visit, Recording::Step &S) {
  Visit(S.What, S.Makers, S.Places, S.Matters, S.IsOfCheck);
}
template <typename IO> void fields(IO &Visit, Recording &R) {
  Visit(R.Steps, R.CheckSeconds);
}

/// Those of \p Files that any process opens while \p Run runs. One that cannot
/// be watched counts as opened.
Words filesOpenedDuring(const Words &Files, llvm::function_ref<void()> Run);

} // namespace pma

#endif
