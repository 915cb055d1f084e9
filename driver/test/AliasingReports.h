//===- AliasingReports.h - Sound findings of the type sanitizer -*- C++ -*-===//

#ifndef PMA_DRIVER_TEST_ALIASINGREPORTS_H
#define PMA_DRIVER_TEST_ALIASINGREPORTS_H

#include "runtime/recipe/Shell.h"

namespace pma {

/// The type sanitizer also objects to a sound pointer into an array that is a
/// member of a global. So a report counts only if it holds one of these texts:
/// the object is a scalar, or the access names a member.
inline Words aliasingReports() {
  Words Reports{") accesses an existing object"};
  for (const char *Scalar : {"short", "int", "long", "float", "double", "_Bool",
                             "bool", "p1 ", "p2 ", "any p"})
    Reports.push_back(std::string("an existing object of type ") + Scalar);
  return Reports;
}

} // namespace pma

#endif
