//===- Tracker.h - What the compilers' bug trackers ask for -----*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_REPORT_TRACKER_H
#define PMA_DRIVER_BUG_REPORT_TRACKER_H

#include "driver/bug/Finding.h"

namespace pma {

/// Such as "GCC crashes on valid C". It accuses no one unless the verdict does.
std::string headingOf(const Finding &F);

// The next three are empty if the verdict does not bear them out.

/// In the style of GCC's Bugzilla or of LLVM's issues.
std::string trackerTitle(const Finding &F);
/// Those of GCC's Bugzilla, or LLVM's labels.
Words trackerKeywords(const Finding &F);
/// Of GCC's Bugzilla.
std::string trackerComponent(const Finding &F);
/// The versions that work and fail, and whether the bug is a regression.
std::vector<Claim> claimsOnVersions(const Finding &F);
/// Empty if Compiler Explorer cannot show the case.
std::string explorerLink(const Finding &F);

} // namespace pma

#endif
