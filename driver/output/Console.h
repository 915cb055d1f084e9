//===- Console.h - Progress and messages ------------------------*- C++ -*-===//
//
// Ours go to the standard error, and only the result to the standard output.
// A dialect uses the streams and the lines that its tool does.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_OUTPUT_CONSOLE_H
#define PMA_DRIVER_OUTPUT_CONSOLE_H

#include "driver/options/Config.h"
#include "llvm/ADT/Twine.h"
#include <vector>

namespace pma {

struct Progress {
  double Seconds = 0;
  uint32_t Tokens = 0, TokensBefore = 0;
  llvm::StringRef Text;
  size_t Bytes = 0, BytesBefore = 0;
  uint64_t Tests = 0;
  size_t InFlight = 0;
  llvm::StringRef Stage, PassName;
  double SecondsSinceSaved = 0;
};

class Console {
public:
  explicit Console(const Config &C = {});
  Console(const Console &) = delete;
  Console &operator=(const Console &) = delete;
  ~Console();

  /// On a terminal this redraws one line. Otherwise it adds a line whenever the
  /// size has fallen by a good step, or some time has passed since it fell.
  void show(const Progress &P);
  /// The line that a dialect prints for each step.
  void showSuccess(const Progress &P);
  void showDiff(llvm::StringRef Name, llvm::StringRef Old, llvm::StringRef New);
  /// Prints \p Text where the progress goes.
  void say(const llvm::Twine &Text);
  void notice(const llvm::Twine &Message);
  void clear();
  bool isLive() const { return IsTerminal && !Quiet; }

private:
  void draw(const Progress &P);

  Dialect Speaks;
  bool Quiet, Timing;
  std::optional<llvm::raw_fd_ostream> Log;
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
