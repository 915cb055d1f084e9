//===- WrapperMain.cpp - pma-cc, which catches crashes in a build ---------===//
//
// The compiler gets our own input, output and terminal, so nothing about it
// changes. Only a failed compile is looked at, by pma-reduce, which runs it
// again. This program uses nothing but libc, to start at once.
//
//===----------------------------------------------------------------------===//

#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile pid_t Child = 0;
static volatile sig_atomic_t Signalled = 0;

static void forward(int Signal) {
  Signalled = 1;
  if (Child)
    kill(Child, Signal);
}

/// Returns the wait status.
static int run(char **Command, const posix_spawn_file_actions_t *Actions) {
  pid_t Started = 0;
  if (int Reason = posix_spawnp(&Started, Command[0], Actions, nullptr, Command,
                                environ)) {
    fprintf(stderr, "pma-cc: error: cannot run '%s': %s\n", Command[0],
            strerror(Reason));
    return W_EXITCODE(127, 0);
  }
  Child = Started;
  int Status = 0;
  while (waitpid(Started, &Status, 0) < 0 && errno == EINTR) {
  }
  Child = 0;
  return Status;
}

/// If a source comes from the standard input, makes that a file which can be
/// read again. Returns where the source starts in it, or -1.
static off_t keepInput(char **Compile) {
  bool IsRead = false;
  for (; Compile[1]; ++Compile)
    IsRead |= (!strcmp(Compile[1], "-") || !strcmp(Compile[1], "/dev/stdin")) &&
              strcmp(*Compile, "-o") != 0 && strcmp(*Compile, "-MF") != 0;
  if (!IsRead || isatty(STDIN_FILENO))
    return -1;
  if (off_t Start = lseek(STDIN_FILENO, 0, SEEK_CUR); Start >= 0)
    return Start;
  int Copy = memfd_create("source", MFD_CLOEXEC);
  if (Copy < 0)
    return -1;
  char Buffer[BUFSIZ];
  while (ssize_t Bytes = read(STDIN_FILENO, Buffer, sizeof(Buffer)))
    if (Bytes < 0 || write(Copy, Buffer, Bytes) != Bytes) {
      perror("pma-cc: error: cannot copy the standard input");
      _exit(1);
    }
  dup2(Copy, STDIN_FILENO);
  return lseek(STDIN_FILENO, 0, SEEK_SET);
}

/// By the statuses of GCC's internal errors, of Clang's fatal ones, and of a
/// driver whose child has died.
static bool looksLikeCrash(int Status) {
  constexpr int OfGCC = 4, OfClang = 70, OfSignals = 128;
  int Code = WEXITSTATUS(Status);
  return WIFSIGNALED(Status)
             ? WTERMSIG(Status) != SIGPIPE
             : Code == OfGCC || Code == OfClang || Code > OfSignals;
}

static void investigate(int Count, char **Compile) {
  char Reducer[PATH_MAX + sizeof("pma-reduce")] = "";
  if (readlink("/proc/self/exe", Reducer, PATH_MAX) <= 0)
    return;
  memcpy(strrchr(Reducer, '/') + 1, "pma-reduce", sizeof("pma-reduce"));
  const char *Folder = getenv("PMA_CC_DIR"), *AtOnce = getenv("PMA_CC_REDUCE");
  const char *Head[] = {Reducer,
                        "--crash",
                        AtOnce && !strcmp(AtOnce, "1") ? "--save-and-reduce"
                                                       : "--save",
                        "-o",
                        Folder && *Folder ? Folder : "pma-cases",
                        "--"};
  auto **Command = static_cast<char **>(
      calloc(sizeof(Head) / sizeof(*Head) + Count + 1, sizeof(char *)));
  if (!Command)
    return;
  char **Next = Command;
  for (const char *Word : Head)
    *Next++ = const_cast<char *>(Word);
  for (int I = 0; I < Count; ++I)
    *Next++ = Compile[I];
  // The standard output belongs to the compiler.
  posix_spawn_file_actions_t Actions;
  posix_spawn_file_actions_init(&Actions);
  posix_spawn_file_actions_adddup2(&Actions, STDERR_FILENO, STDOUT_FILENO);
  run(Command, &Actions);
  posix_spawn_file_actions_destroy(&Actions);
  free(static_cast<void *>(Command));
}

int main(int Count, char **Arguments) {
  if (Count < 2 || Arguments[1][0] == '-') {
    fputs("Usage: pma-cc COMPILER ARGS...\n\n"
          "Runs the compiler. If it crashes, saves the case below $PMA_CC_DIR "
          "(default\n"
          "pma-cases), and with PMA_CC_REDUCE=1 reduces it at once.\n",
          stderr);
    return Count == 2 && !strcmp(Arguments[1], "--help") ? 0 : 2;
  }
  const off_t InputStart = keepInput(Arguments + 1);
  const int Forwarded[] = {SIGINT, SIGTERM, SIGHUP};
  for (int Signal : Forwarded)
    if (signal(Signal, forward) == SIG_IGN)
      signal(Signal, SIG_IGN);
  int Status = run(Arguments + 1, nullptr);
  if (Status != 0 && Status != W_EXITCODE(127, 0) && !Signalled) {
    if (InputStart >= 0)
      lseek(STDIN_FILENO, InputStart, SEEK_SET);
    if (looksLikeCrash(Status))
      setenv("PMA_CC_CRASHED", "1", 1);
    investigate(Count - 1, Arguments + 1);
  }
  if (WIFSIGNALED(Status)) {
    signal(WTERMSIG(Status), SIG_DFL);
    raise(WTERMSIG(Status));
  }
  return WEXITSTATUS(Status);
}
