//===- Coverage.h - Units from a run of the program -------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_CORE_COVERAGE_H
#define PMA_RUNTIME_SEARCH_CORE_COVERAGE_H

#include "runtime/search/core/ParsedText.h"

namespace pma {

/// Whether a run of \p Text with probes may be possible, and worth its cost.
bool mayMeasure(const Session &S, const ParsedText &Text);

/// Runs \p Text with probes, and gives it the units that follow from that.
/// Operations at the sorted tokens \p Path can be replayed. Returns the units
/// of \p Text that delete code which never ran.
std::vector<UnitIndex> measureCoverage(Session &S, ParsedText &Text,
                                       llvm::ArrayRef<TokenLabel> Path = {});

} // namespace pma

#endif
