#include "runtime/recipe/Script.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

std::string pma::testScript(StringRef Commands, StringRef Definitions) {
  return formatv(R"(#!/bin/sh
# {0}. Exits with 0 if the files in the current
# folder show the bug. C-Reduce and C-Vise can use it too.
export LC_ALL=C LLVM_DISABLE_SYMBOLIZATION=1
ulimit -c 0
{1}
{2})",
                 GeneratedMark, Definitions, Commands);
}
