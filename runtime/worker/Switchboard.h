//===- Switchboard.h - Serves a script's compiles ---------------*- C++ -*-===//
//
// The script runs as it is, with its own shell, pipes and greps. Only where it
// would start a compiler does a hook start the relay instead:
//
//   script -> timeout -> g++ -> pma-relay --socket--> worker --> resident cc1
//
// A resident serves only the very command that has started it: the same
// arguments, environment, limits and folder.
//
// Many scripts also have a guard, such as `gcc -fsyntax-only a.c 2>/dev/null`.
// On code that our parser has accepted, that is taken to succeed.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_WORKER_SWITCHBOARD_H
#define PMA_RUNTIME_WORKER_SWITCHBOARD_H

#include "runtime/exec/Workers.h"
#include "runtime/resident/Residents.h"
#include <set>

namespace pma {

class Switchboard {
public:
  explicit Switchboard(Residents &Compilers);
  Switchboard(const Switchboard &) = delete;
  Switchboard &operator=(const Switchboard &) = delete;
  ~Switchboard();

  /// A script is about to run for \p Request, and will print to \p Output.
  /// Returns the environment in which it calls here.
  Words open(const TestRequest &Request, int Output);
  /// Becomes readable when a relay calls. It is -1 if none can.
  int channel() const { return Listener; }
  /// Takes one call.
  void answer();
  /// Tells their relays of the compiles that have ended.
  void reportEnds();
  /// The seconds for which the script has waited while residents started. They
  /// serve later tests too, so this time is not its own.
  double invested() const { return Script.Invested; }
  /// The script has ended. \p Run is told how it was served.
  void close(TestRun &Run);

private:
  bool serve(const Invocation &What, int Line);

  Residents &Compilers;
  int Listener = -1;
  /// The compiles that a script needs only to succeed, as it has shown by
  /// passing.
  std::set<Invocation::Key> Guards;

  struct Compile {
    pid_t Copy;
    /// The socket to its relay.
    int Line;
    /// Set if the script sees only its status.
    std::optional<Invocation::Key> Quiet;
  };
  struct {
    bool SkipsGuards = false, HasSkipped = false, HasServed = false;
    int Output = -1;
    double Invested = 0;
    std::vector<Compile> Running;
    /// The quiet compiles that have succeeded.
    std::set<Invocation::Key> Succeeded;
  } Script;
};

} // namespace pma

#endif
