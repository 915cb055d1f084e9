//===- Checkpoints.h - Makes up for what tests left out ---------*- C++ -*-===//
//
// A test in the search may take shortcuts, or leave out checks. The search goes
// on from such a provisional success, but the text is saved only once it has
// passed the plain test.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_REDUCE_CHECKPOINTS_H
#define PMA_DRIVER_REDUCE_CHECKPOINTS_H

#include "runtime/text/Tokens.h"
#include "llvm/Support/Error.h"

namespace pma {

class Checkpoints {
public:
  virtual ~Checkpoints() = default;

  /// Whether a text that has passed the test must wait for a checkpoint.
  virtual bool isNeeded() const = 0;
  virtual void add(const Tokens &Provisional) = 0;
  /// Whether the search has gone on for long enough to pay for a checkpoint.
  virtual bool isDue() const = 0;
  /// What one is expected to take.
  virtual double seconds() const = 0;

  struct Outcome {
    /// The latest text that has proved sound, if any.
    std::optional<Program> Sound;
    /// A sentence that is no longer true of a later one, if any.
    std::string Broken;
  };
  /// Nothing runs after \p Deadline. If this \p IsLast, no text is left
  /// waiting.
  virtual Outcome run(double Deadline, bool IsLast) = 0;
  /// Why the test cannot be run at all, if that is so.
  virtual llvm::Error takeError() = 0;
  /// The search goes on after a checkpoint, and \p Saved is in the files.
  virtual void goOnFrom(const Program &Saved) {}
};

} // namespace pma

#endif
