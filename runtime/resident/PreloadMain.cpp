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

/// Null in a copy, and in a program that is not to stop.
static const char *Source = nullptr;
static bool MayWarmUp = false, IsWarmingUp = false;
static Output Outputs[8];
static size_t OutputCount = 0;

/// The programs that the compiler starts are not to stop.
[[gnu::constructor]] static void takeOrders() {
  Source = getenv(SourceVariable);
  MayWarmUp = initialize_rtl && getenv(WarmUpVariable);
  for (const char *Name : {SourceVariable, WarmUpVariable, "LD_PRELOAD"})
    unsetenv(Name);
}

static int openFile(const char *Path, int Flags, mode_t Mode) {
  return openat(AT_FDCWD, Path, Flags, Mode);
}

/// Skips the destructors, each of which would copy a page that the fork shares.
static void exitAtOnce(int Status, void *) {
  fflush(nullptr);
  _exit(Status);
}

static void become(const Request &Next, const Streams &Files) {
  setsid();
  if (chdir(Next.Folder))
    _exit(EXIT_FAILURE);
  for (int Stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    dup2(Files[Stream], Stream);
  auto Create = [](const char *Path, int Descriptor) {
    if (dup2(openFile(Path, O_RDWR | O_CREAT | O_TRUNC, 0666), Descriptor) < 0)
      _exit(EXIT_FAILURE);
  };
  if (Next.Output[0])
    Create(Next.Output, OutputDescriptor);
  for (size_t I = 0; I < OutputCount; ++I)
    Create(Outputs[I].Path, fileno(Outputs[I].Stream));
  if (Next.ExitsAtOnce)
    on_exit(exitAtOnce, nullptr);
}

/// Returns only in a copy of this process.
static void serve() {
  Source = nullptr;
  // Whatever has left a buffer is lost.
  for (size_t I = 0; I < OutputCount; ++I)
    if (lseek(fileno(Outputs[I].Stream), 0, SEEK_CUR) != 0)
      _exit(EXIT_FAILURE);
  Request Next{};
  Streams Files{};
  for (pid_t Copy = 0;
       write(STDIN_FILENO, &Copy, sizeof(Copy)) == sizeof(Copy) &&
       Parcel<Request>::receive(STDIN_FILENO, Next, Files);) {
    // The copy is the worker's child, like any other step of a test.
    Copy = pid_t(syscall(SYS_clone, CLONE_PARENT | SIGCHLD, 0, 0, 0, 0));
    if (Copy == 0)
      become(Next, Files);
    for (int File : Files)
      close(File);
    if (Copy == 0)
      return;
  }
  _exit(EXIT_SUCCESS);
}

static bool isSource(const char *Path) {
  return Source && strcmp(Path, Source) == 0;
}

/// Has another name in messages, so that they blame no line of the source.
static int openStandIn() {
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
    } else if (MayWarmUp) {
      IsWarmingUp = true;
      return openStandIn();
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
  if (!Source || Mode[0] == 'r')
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
