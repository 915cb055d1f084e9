#include "driver/output/Keys.h"
#include "runtime/support/Process.h"
#include <unistd.h>

using namespace pma;

static bool isInForeground() { return tcgetpgrp(STDIN_FILENO) == getpgrp(); }

Keys::~Keys() {
  if (Saved && isInForeground())
    tcsetattr(STDIN_FILENO, TCSANOW, &*Saved);
}

char Keys::poll() {
  termios Mode = {};
  if (!isInForeground() || tcgetattr(STDIN_FILENO, &Mode))
    return 0;
  // The shell resets the mode whenever we have been suspended.
  if (Mode.c_lflag & ICANON) {
    Saved = Mode;
    Mode.c_lflag &= ~(ICANON | ECHO);
    tcsetattr(STDIN_FILENO, TCSANOW, &Mode);
  }
  char Key = 0;
  return waitForInput(STDIN_FILENO, 0) && read(STDIN_FILENO, &Key, 1) == 1
             ? Key
             : '\0';
}
