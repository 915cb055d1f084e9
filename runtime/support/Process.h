//===- Process.h - Child processes and interrupts ---------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SUPPORT_PROCESS_H
#define PMA_RUNTIME_SUPPORT_PROCESS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Error.h"
#include <memory>
#include <optional>
#include <sys/types.h>

namespace pma {

/// The settings of this process, each of the form NAME=VALUE.
std::vector<std::string> ownEnvironment();

struct SpawnOptions {
  /// Settings in the place of this process's own.
  std::optional<llvm::ArrayRef<std::string>> Environment;
  /// Runs in the child just before the program does, and returns 0 or an errno.
  /// The parent waits meanwhile, and the two share their memory.
  llvm::function_ref<int()> Prepare;
};

/// Starts \p Argv in a session of its own, so without a terminal, and with
/// default signals. A negative descriptor stands for /dev/null. Returns 0 or
/// an errno.
int spawn(llvm::ArrayRef<std::string> Argv, int In, int Out, int Err,
          pid_t &Child, const SpawnOptions &Options = {});

/// A helper program that exchanges frames over its standard input and output,
/// and ends when its input does.
class Helper {
public:
  /// Its standard error goes to \p Err.
  static llvm::Expected<std::unique_ptr<Helper>>
  start(llvm::ArrayRef<std::string> Argv, int Err = -1,
        const SpawnOptions &Options = {});
  Helper(const Helper &) = delete;
  Helper &operator=(const Helper &) = delete;
  /// Hangs up, and waits for the helper to end.
  ~Helper();

  pid_t id() const { return Child; }
  int channel() const { return Channel; }
  void kill() const;
  /// Lets it tidy up first.
  void terminate() const;

private:
  Helper(pid_t Child, int Channel) : Child(Child), Channel(Channel) {}
  pid_t Child;
  int Channel;
};

/// Notes on the limits that `ulimit` has set on memory and files, each after a
/// line end. They go with a failure that such a limit may have caused.
std::string describeLimits();

/// From now on SIGINT, SIGTERM and SIGHUP only set interruptingSignal(). If the
/// process is still there 1.5 seconds after one, as in a long computation, it
/// exits at once: with \p Status if that is given, or else with 128 + N.
void catchInterrupts(int Status = 0);
/// The signal that asked us to stop, or 0.
int interruptingSignal();

/// The index of a readable descriptor; nothing after \p Seconds or a signal.
std::optional<size_t> waitForInput(llvm::ArrayRef<int> Descriptors,
                                   double Seconds);

} // namespace pma

#endif
