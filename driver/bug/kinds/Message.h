//===- Message.h - A compiler that prints the text of --match ---*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_KINDS_MESSAGE_H
#define PMA_DRIVER_BUG_KINDS_MESSAGE_H

#include "driver/bug/Kind.h"

namespace pma {

/// As it is, this kind is for a text that is neither an error, a warning nor a
/// linker's complaint. Those have kinds of their own.
class Message : public Kind {
public:
  llvm::Error observe(Bug &B) const override;
  std::vector<Step> preparation() const override;
  Check probeOf(const Bug &B, const CompileCommand &Variant) const override;
  Probe read(const Bug &B, const TestRun &Run) const override;
  Judgement judge(const Finding &F) const override;
  Wording describe(const Finding &F) const override;
  std::optional<Expectation> expectation(const Finding &F) const override;
};

/// The line in which the compiler has printed the text.
llvm::StringRef matchedLine(const Finding &F);
/// Makes the symptom fail on an error that the compiler does not print now.
void allowOnlyPresentErrors(Bug &B);
/// A step that does so if the code is to stay valid.
llvm::Error refuseOtherErrors(Bug &B);

} // namespace pma

#endif
