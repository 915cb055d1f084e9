//===- PreloadMain.cpp - Makes a compiler resident ------------------------===//
//
// Loaded with LD_PRELOAD. It must need no library but C's, since the compiler
// may bring its own version of any other.
//
//===----------------------------------------------------------------------===//

// With these, the headers would define the functions that we stand in for.
#undef _FORTIFY_SOURCE
#undef _FILE_OFFSET_BITS

#include "runtime/resident/Protocol.h"
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <sched.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

using namespace pma::resident;

static int openFile(const char *Path, int Flags, mode_t Mode) {
  return openat(AT_FDCWD, Path, Flags, Mode);
}

/// Skips the destructors, each of which would copy a page that the fork shares.
static void exitAtOnce(int Status, void *) {
  fflush(nullptr);
  _exit(Status);
}

static void become(const Request &Next) {
  setsid();
  if (chdir(Next.Folder))
    _exit(EXIT_FAILURE);
  int Nothing = openFile("/dev/null", O_RDONLY | O_CLOEXEC, 0),
      Log = openFile(Next.Log, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0644);
  dup2(Nothing, STDIN_FILENO);
  dup2(Log, STDOUT_FILENO);
  dup2(Log, STDERR_FILENO);
  on_exit(exitAtOnce, nullptr);
}

/// Returns only in a copy of this process.
static void serve() {
  Request Next{};
  for (pid_t Copy = 0;
       write(STDIN_FILENO, &Copy, sizeof(Copy)) == sizeof(Copy) &&
       recv(STDIN_FILENO, &Next, sizeof(Next), MSG_WAITALL) == sizeof(Next);) {
    // The copy is the worker's child, like any other step of a test.
    Copy = pid_t(syscall(SYS_clone, CLONE_PARENT | SIGCHLD, 0, 0, 0, 0));
    if (Copy == 0) {
      become(Next);
      return;
    }
  }
  _exit(EXIT_SUCCESS);
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int open(const char *Path, int Flags, ...) {
  va_list Rest;
  va_start(Rest, Flags);
  mode_t Mode = (Flags & O_CREAT) || (Flags & O_TMPFILE) == O_TMPFILE
                    ? va_arg(Rest, mode_t)
                    : 0;
  va_end(Rest);
  if (const char *Source = getenv(SourceVariable);
      Source && strcmp(Path, Source) == 0) {
    unsetenv(SourceVariable);
    unsetenv("LD_PRELOAD");
    serve();
  }
  return openFile(Path, Flags, Mode);
}

extern "C" int open64(const char *, int, ...) __attribute__((alias("open")));
