//===- Rules.h - Our own checks for undefined code --------------*- C++ -*-===//
//
// They follow a pointer or an index only through variables that never change,
// as most do in a reduced program. They do not ask whether the code ever runs.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_RULES_RULES_H
#define PMA_CLANG_PLUGIN_RULES_RULES_H

#include "clang-plugin/index/Index.h"
#include "runtime/check/Rules.h"

namespace pma {

struct Breach {
  clang::SourceLocation Place;
  Rule Broken;
};

std::vector<Breach> findBreaches(const Index &Ix);

} // namespace pma

#endif
