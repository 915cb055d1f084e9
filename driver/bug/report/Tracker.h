//===- Tracker.h - What the compilers' bug trackers ask for -----*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_REPORT_TRACKER_H
#define PMA_DRIVER_BUG_REPORT_TRACKER_H

#include "driver/bug/Finding.h"

namespace pma {

/// In the style of GCC's Bugzilla or of LLVM's issues.
std::string trackerTitle(const Finding &F);
/// Those of GCC's Bugzilla, or LLVM's labels.
Words trackerKeywords(const Finding &F);
/// The versions that work and fail, and whether the bug is a regression.
std::string describeVersions(const Finding &F);
/// Empty if Compiler Explorer cannot show the case.
std::string explorerLink(const Finding &F);

} // namespace pma

#endif
