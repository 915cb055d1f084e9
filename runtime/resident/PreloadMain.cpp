//===- PreloadMain.cpp - Makes a compiler resident ------------------------===//
//
// Loaded with LD_PRELOAD. It must need no library but C's, since the compiler
// may bring its own version of any other.
//
// The compiler is stopped where it opens its source. A file that it has asked
// to write by then is made by each copy, in that one's folder.
//
// GCC opens its source before it declares its builtins and sets up its back
// end, which is most of a small compile. So it can be warmed up: it first gets
// a stand-in that includes the source, and is stopped at that #include.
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
#include <dlfcn.h>
#include <fcntl.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

using namespace pma::resident;

/// GCC exports this to plugins, and would call it for the first function. It is
/// null in any other program.
// NOLINTNEXTLINE(readability-identifier-naming)
[[gnu::weak]] void initialize_rtl();

namespace {

/// A file that the program has asked to write before it stops. Until a copy
/// makes it in its own folder, the text waits in the stream's buffer.
struct Output {
  FILE *Stream;
  const char *Path;
};

} // namespace

static bool IsWarmingUp = false;
static Output Outputs[8];
static size_t OutputCount = 0;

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
  if (Nothing < 0 || Log < 0)
    _exit(EXIT_FAILURE);
  dup2(Nothing, STDIN_FILENO);
  dup2(Log, STDOUT_FILENO);
  dup2(Log, STDERR_FILENO);
  for (size_t I = 0; I < OutputCount; ++I)
    dup2(openFile(Outputs[I].Path, O_RDWR | O_CREAT | O_TRUNC, 0644),
         fileno(Outputs[I].Stream));
  on_exit(exitAtOnce, nullptr);
}

/// Returns only in a copy of this process.
static void serve() {
  unsetenv(SourceVariable);
  unsetenv("LD_PRELOAD");
  // Whatever has left a buffer is lost.
  for (size_t I = 0; I < OutputCount; ++I)
    if (lseek(fileno(Outputs[I].Stream), 0, SEEK_CUR) != 0)
      _exit(EXIT_FAILURE);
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

static bool isSource(const char *Path) {
  const char *Source = getenv(SourceVariable);
  return Source && strcmp(Path, Source) == 0;
}

/// Has another name in messages, so that they blame no line of \p Source.
static int openStandIn(const char *Source) {
  int File = memfd_create("stand-in", 0);
  dprintf(File, "#line 1 \"resident\"\n#include \"%s\"\n", Source);
  lseek(File, 0, SEEK_SET);
  return File;
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int open(const char *Path, int Flags, ...) {
  va_list Rest;
  va_start(Rest, Flags);
  mode_t Mode = (Flags & O_CREAT) || (Flags & O_TMPFILE) == O_TMPFILE
                    ? va_arg(Rest, mode_t)
                    : 0;
  va_end(Rest);
  if (isSource(Path)) {
    if (IsWarmingUp) {
      initialize_rtl();
    } else if (initialize_rtl && getenv(WarmUpVariable)) {
      IsWarmingUp = true;
      return openStandIn(Path);
    }
    serve();
  }
  return openFile(Path, Flags, Mode);
}

extern "C" int open64(const char *, int, ...) __attribute__((alias("open")));

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" FILE *fopen(const char *Path, const char *Mode) {
  if (isSource(Path))
    serve();
  if (!getenv(SourceVariable) || Mode[0] == 'r')
    return reinterpret_cast<decltype(&fopen)>(dlsym(RTLD_NEXT, "fopen64"))(
        Path, Mode);
  if (OutputCount == sizeof(Outputs) / sizeof(Output))
    _exit(EXIT_FAILURE);
  Outputs[OutputCount] = {fdopen(memfd_create("output", 0), Mode),
                          strdup(Path)};
  return Outputs[OutputCount++].Stream;
}

extern "C" FILE *fopen64(const char *, const char *)
    __attribute__((alias("fopen")));
