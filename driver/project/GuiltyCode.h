//===- GuiltyCode.h - The objects and functions that go wrong ---*- C++ -*-===//

#ifndef PMA_DRIVER_PROJECT_GUILTYCODE_H
#define PMA_DRIVER_PROJECT_GUILTYCODE_H

#include "driver/project/Sources.h"

namespace pma {

struct GuiltyCode {
  /// A function of one of the sources.
  struct Function {
    size_t InSource, Place;
    bool operator==(const Function &) const = default;
  };

  /// The check fails if these are bad and all others good, and needs each.
  std::vector<Source> Sources;
  /// It fails if only these are optimized, and needs each. There are none if it
  /// fails without any optimization, or if no attribute reaches the code.
  std::vector<Function> Functions;
  /// What has been said about them, a line each.
  std::string Findings;

  const Definition &operator[](Function F) const {
    return Sources[F.InSource].Functions[F.Place];
  }
  /// The mix in which only the guilty objects are bad, with \p Flags added.
  Mix mix(const Project &P, const Words &Flags = {}) const;
  /// The edits that keep all but the guilty functions of a source from being
  /// optimized.
  std::vector<Edit> deoptimizingOthers(size_t InSource) const;
  /// "NAME (FILE:LINE)".
  std::string describe(Function F) const;
  /// The guilty functions, and those of their sources that they lead to.
  std::vector<Function> withCallees() const;
};

/// Tells the user of them, and of a flag that works around the bug.
GuiltyCode findGuiltyObjects(Project &P);
/// Adds the functions, and tells the user of them and of an attribute.
void findGuiltyFunctions(Project &P, GuiltyCode &Guilty);

} // namespace pma

#endif
