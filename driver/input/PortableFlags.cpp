#include "driver/input/PortableFlags.h"
#include "runtime/recipe/CompileCommand.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

bool pma::isPortableFlag(StringRef Flag) {
  // A word without a dash is an object file or a library.
  static const Regex Known(
      "^[^-]|^-(std=|x|l|L|Wl,|pthread|m[^l]|fwrapv|fno-strict-|ffp-|ffast-math"
      "|f(no-)?(common|(un)?signed-|short-|pack-struct|gnu89-inline))");
  return isDialectFlag(Flag) || isPreprocessorFlag(Flag) || Known.match(Flag);
}
