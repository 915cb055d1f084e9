//===- Reproducer.h - A crash of opt or llc ---------------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_STEPS_REPRODUCER_H
#define PMA_DRIVER_BUG_STEPS_REPRODUCER_H

#include "driver/bug/Bug.h"
#include "driver/bug/steps/PassList.h"

namespace pma {

/// A run of opt or llc that crashes as the compiler did.
class Reproducer {
public:
  static constexpr const char *FileName = "reduced.ll",
                              *ScriptName = "test-ir.sh";

  Reproducer(Bug &B, std::string IR);

  /// Each returns whether the tool at \p Path can be made to crash.
  bool useLLC(const std::string &Path);
  bool useOpt(const std::string &Path);
  /// Runs llvm-reduce for at most \p Seconds, and returns why it has not
  /// finished, if it has not.
  llvm::StringRef shrink(const std::string &Path, double Seconds);
  /// With its RUN line.
  std::string test() const;
  /// The interestingness test for llvm-reduce.
  std::string script() const;

private:
  Words command(const Words &Flags, llvm::ArrayRef<NestedPass> Passes) const;
  Check crash(const Words &Flags, llvm::ArrayRef<NestedPass> Passes) const;
  bool crashes(const Words &Flags, llvm::ArrayRef<NestedPass> Passes,
               llvm::StringRef Text);
  /// What opt prints, if it succeeds.
  std::optional<std::string> runOpt(const Words &Options);
  void dropFlags();
  bool adoptIfItCrashes(const std::string &Text);
  /// Deletes all that matches \p Pattern, if the crash can spare that.
  bool strip(llvm::StringRef Pattern);
  void dropLaterPasses();
  void shortenPasses();

  Bug &B;
  std::string IR, Tool, Level = "0";
  Signature Pieces;
  Words Flags;
  std::vector<NestedPass> Passes;
};

} // namespace pma

#endif
