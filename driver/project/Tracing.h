//===- Tracing.h - Finds and traces the wrong call --------------*- C++ -*-===//

#ifndef PMA_DRIVER_PROJECT_TRACING_H
#define PMA_DRIVER_PROJECT_TRACING_H

#include "driver/project/GuiltyCode.h"

namespace pma {

/// A trace, and the sources that a program needs to make its call.
struct TracedCall {
  std::string Path;
  /// The first holds the function.
  std::vector<Source> Sources;
  /// The symbols that those take from the project's other objects.
  Words Missing;
};

class Tracing {
public:
  /// Builds the tracer.
  Tracing(Project &P, const GuiltyCode &Guilty);

  /// The number of a call of \p F that makes the check fail, counted from 1 in
  /// each process. Nothing, if to count the calls hides the bug.
  std::optional<uint64_t> findWrongCall(GuiltyCode::Function F);
  /// That call in each process of the check that makes it, with good objects.
  /// If there is none, \p Obstacle says why.
  std::vector<TracedCall> trace(GuiltyCode::Function F, uint64_t Number,
                                std::string &Obstacle);

private:
  Project::Verdict runFor(uint64_t Number, const Mix &M, double Slowdown);
  llvm::Expected<TracedCall> complete(const std::string &Path,
                                      GuiltyCode::Function F, const Mix &M);

  Project &P;
  const GuiltyCode &Guilty;
  std::string Library;
};

} // namespace pma

#endif
