//===- Probe.h - Questions put to tools, and what follows -------*- C++ -*-===//
//
// Most false statements in a report take "this could not tell" for "the bug is
// not there". So a probe has three outcomes, and a claim cannot be made without
// its probes.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_BUG_PROBE_H
#define PMA_DRIVER_BUG_PROBE_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/Twine.h"
#include <string>
#include <vector>

namespace pma {

/// One question, such as "does the bug show with -fwrapv?", and its answer.
struct Probe {
  enum Outcome : uint8_t {
    /// What was looked for is there: the bug, or a fault in the program.
    Shows,
    /// The tool got far enough to see it, and it is not there.
    Absent,
    /// The flag is unknown, the code is rejected, or time ran out.
    CannotTell
  };
  Outcome Result = CannotTell;
  /// Who or what was asked, such as a compiler's name or a flag.
  std::string Subject;
  /// What happened, such as "rejects the code".
  std::string Detail;

  bool shows() const { return Result == Shows; }
  bool isAbsent() const { return Result == Absent; }
  bool tells() const { return Result != CannotTell; }
};

/// A statement of the report, and the probes that it rests on.
class Claim {
public:
  /// If one of \p Basis could not tell, the claim says so in place of \p Text.
  Claim(const llvm::Twine &Text, llvm::ArrayRef<Probe> Basis);
  /// Asserts nothing but that there is no answer, and why.
  static Claim notKnown(const llvm::Twine &Why);

  /// Whether its probes bear it out.
  bool holds() const;
  const std::string &text() const { return Text; }

private:
  Claim() = default;
  std::string Text;
  std::vector<Probe> Basis;
};

/// The verdict: whose fault the symptom is.
class Judgement {
public:
  enum Blame : uint8_t { NotKnown, Compiler, Program };
  /// Nobody is blamed unless \p Reason holds.
  Judgement(Blame Whose, Claim Reason, bool IsCertain = false)
      : Whose(Reason.holds() ? Whose : NotKnown), Reason(std::move(Reason)),
        IsCertain(IsCertain) {}
  static Judgement notKnown(const llvm::Twine &Why) {
    return {NotKnown, Claim::notKnown(Why)};
  }

  Blame blame() const { return Whose; }
  /// One sentence that gives the verdict, and then the reason.
  std::string text() const;

private:
  Blame Whose;
  Claim Reason;
  /// No reading of the standard could overturn it, as with a crash.
  bool IsCertain;
};

} // namespace pma

#endif
