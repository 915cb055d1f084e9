//===- Console.h - Progress and messages ------------------------*- C++ -*-===//
//
// All of it goes to the standard error; the standard output gets the result.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_OUTPUT_CONSOLE_H
#define PMA_DRIVER_OUTPUT_CONSOLE_H

#include "llvm/ADT/Twine.h"
#include <vector>

namespace pma {

struct Progress {
  double Seconds = 0;
  uint32_t Tokens = 0, TokensBefore = 0;
  uint64_t Tests = 0;
  size_t InFlight = 0;
  llvm::StringRef PassName;
};

class Console {
public:
  Console();

  /// On a terminal this redraws one line. Otherwise it adds a line whenever the
  /// size has fallen by a good step, or some time has passed since it fell.
  void show(const Progress &P);
  void notice(const llvm::Twine &Message);
  void clear();

private:
  void draw(const Progress &P);

  bool IsTerminal;
  bool IsDrawn = false;
  Progress Shown;
  /// The size at each redraw, thinned out as the run gets longer.
  std::vector<uint32_t> Sizes;
  unsigned Stride = 1, Redraws = 0;
};

void printError(const llvm::Twine &Message);
/// \p Text as valid UTF-8, with escapes in place of control characters.
std::string printable(llvm::StringRef Text);

} // namespace pma

#endif
