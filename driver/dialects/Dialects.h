//===- Dialects.h - The command lines of the tools we replace ---*- C++ -*-===//
//
// A dialect is a table that rewrites another tool's flags as ours.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_DIALECTS_DIALECTS_H
#define PMA_DRIVER_DIALECTS_DIALECTS_H

#include "driver/options/Config.h"

namespace pma {

/// By the program's name, or by a leading `--as NAME`. Both are taken off the
/// front of \p Arguments.
Dialect chooseDialect(llvm::ArrayRef<const char *> &Arguments);

/// \p Ignored receives the flags that steer what we do not have.
llvm::Expected<Config> parseDialect(Dialect D,
                                    llvm::ArrayRef<const char *> Arguments,
                                    std::vector<std::string> &Ignored);

void printVersion(llvm::raw_ostream &OS, Dialect D);
void printDialectHelp(llvm::raw_ostream &OS, Dialect D);

} // namespace pma

#endif
