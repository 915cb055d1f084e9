//===- HookMain.cpp - Starts the relay in the place of a compiler ---------===//
//
// Loaded with LD_PRELOAD into the user's script. It stays only in the programs
// that lie between a script and its compiler, such as shells and `timeout`.
// Every other program gets the environment that it would have had without us.
//
// These functions may run after vfork, so they allocate only on the stack.
//
//===----------------------------------------------------------------------===//

#include "runtime/resident/Protocol.h"
#include <algorithm>
#include <alloca.h>
#include <dlfcn.h>
#include <fnmatch.h>
#include <spawn.h>
#include <unistd.h>

using namespace pma::resident;

using List = char *const *;

template <typename Function> static Function *original(const char *Name) {
  return reinterpret_cast<Function *>(dlsym(RTLD_NEXT, Name));
}

static auto *const Execve = original<decltype(execve)>("execve");
static auto *const Execvpe = original<decltype(execvpe)>("execvpe");
static auto *const Spawn = original<decltype(posix_spawn)>("posix_spawn");
static auto *const Spawnp = original<decltype(posix_spawnp)>("posix_spawnp");

static bool isNamed(const char *Path,
                    std::initializer_list<const char *> Patterns) {
  return std::any_of(Patterns.begin(), Patterns.end(), [&](const char *Each) {
    return fnmatch(Each, basename(Path), 0) == 0;
  });
}

static bool isCompiler(const char *Path) {
  return isNamed(Path, {"cc1", "cc1plus", "clang", "clang++", "clang-[0-9]*",
                        "clang++-[0-9]*"}) &&
         (!strchr(Path, '/') || access(Path, X_OK) == 0);
}

/// GCC's driver is one of these, since the compiler proper is cc1.
static bool leadsToCompilers(const char *Path) {
  return isNamed(Path, {"sh", "dash", "bash", "*.sh", "env", "nice", "timeout",
                        "cc", "c++", "xg++", "*gcc", "*-g++", "g++",
                        "*gcc-[0-9]*", "*-g++-[0-9]*", "g++-[0-9]*"});
}

/// Whether \p Setting loads this library, and no other.
static bool loadsHook(const char *Setting) {
  return fnmatch("LD_PRELOAD=/proc/*/libpma-hook.so", Setting, 0) == 0 &&
         !strpbrk(Setting, ": ");
}

static List endOf(List Words) {
  while (Words && *Words)
    ++Words;
  return Words;
}

/// Calls \p Start with the program, arguments and environment that are to take
/// the place of the given ones.
template <typename Starter>
static int redirect(const char *Path, List Arguments, List Environment,
                    Starter Start) {
  const List End = endOf(Environment),
             Own = std::find_if(Environment, End, loadsHook);
  if (Own == End || leadsToCompilers(Path))
    return Start(Path, Arguments, Environment);
  auto **Plain =
      static_cast<char **>(alloca((End - Environment) * sizeof(*Own)));
  std::copy(Own + 1, End + 1, std::copy(Environment, Own, Plain));
  if (!isCompiler(Path))
    return Start(Path, Arguments, Plain);

  char Relay[sizeof(sockaddr_un::sun_path)] = {};
  strncpy(Relay, strchr(*Own, '=') + 1, sizeof(Relay) - 1);
  strcpy(strrchr(Relay, '/') + 1, RelayName);
  const size_t Count = endOf(Arguments) - Arguments + 1;
  auto **Relayed = static_cast<char **>(alloca((Count + 2) * sizeof(*Own)));
  Relayed[0] = Relay;
  Relayed[1] = const_cast<char *>(Path);
  std::copy_n(Arguments, Count, Relayed + 2);
  return Start(Relay, Relayed, Plain);
}

// NOLINTBEGIN(readability-identifier-naming)
extern "C" int execve(const char *Path, List Arguments,
                      List Environment) noexcept {
  return redirect(Path, Arguments, Environment, Execve);
}

extern "C" int execv(const char *Path, List Arguments) noexcept {
  return redirect(Path, Arguments, environ, Execve);
}

extern "C" int execvp(const char *Name, List Arguments) noexcept {
  return redirect(Name, Arguments, environ, Execvpe);
}

extern "C" int posix_spawn(pid_t *Child, const char *Path,
                           const posix_spawn_file_actions_t *Actions,
                           const posix_spawnattr_t *Options, List Arguments,
                           List Environment) {
  return redirect(Path, Arguments, Environment,
                  [&](const char *Program, List Words, List Settings) {
                    return Spawn(Child, Program, Actions, Options, Words,
                                 Settings);
                  });
}

extern "C" int posix_spawnp(pid_t *Child, const char *Name,
                            const posix_spawn_file_actions_t *Actions,
                            const posix_spawnattr_t *Options, List Arguments,
                            List Environment) {
  return redirect(Name, Arguments, Environment,
                  [&](const char *Program, List Words, List Settings) {
                    return Spawnp(Child, Program, Actions, Options, Words,
                                  Settings);
                  });
}
// NOLINTEND(readability-identifier-naming)
