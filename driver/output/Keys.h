//===- Keys.h - Single key presses ------------------------------*- C++ -*-===//

#ifndef PMA_DRIVER_OUTPUT_KEYS_H
#define PMA_DRIVER_OUTPUT_KEYS_H

#include <optional>
#include <termios.h>

namespace pma {

/// Touches the terminal only while we are its foreground job, since doing so
/// from the background would suspend us.
class Keys {
public:
  Keys() = default;
  Keys(const Keys &) = delete;
  Keys &operator=(const Keys &) = delete;
  ~Keys();

  /// A key that has been pressed, or 0.
  char poll();

private:
  std::optional<termios> Saved;
};

} // namespace pma

#endif
