//===- Sections.h - What a report says, in any format -----------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_REPORT_SECTIONS_H
#define PMA_DRIVER_BUG_REPORT_SECTIONS_H

#include "driver/bug/Bug.h"

namespace pma {

struct Section {
  enum Form : uint8_t {
    /// Text to be shown as it is.
    Quoted,
    /// The same, but so long that few readers want to see it.
    Folded,
    Link,
    /// Each line is a name, a tab, and the rest of a row.
    Table
  };
  std::string Heading, Text;
  /// Of quoted code, as Markdown names it.
  llvm::StringRef Language;
  Form Shown = Quoted;
};

constexpr const char *PlainReport = "report.txt";

/// In their order, with the verdict first. None is empty. They hold only the
/// finding's claims, the sentences of its checks, and what tools have printed.
std::vector<Section> sectionsOf(const Bug &B);

} // namespace pma

#endif
