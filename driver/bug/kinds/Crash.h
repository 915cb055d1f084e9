//===- Crash.h - A compiler that crashes ------------------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_KINDS_CRASH_H
#define PMA_DRIVER_BUG_KINDS_CRASH_H

#include "driver/bug/Kind.h"

namespace pma {

class Crash : public Kind {
public:
  llvm::Error observe(Bug &B) const override;
  std::vector<Step> examination() const override;
  Probe read(const Bug &B, const TestRun &Run) const override;
  Judgement judge(const Finding &F) const override;
  Wording describe(const Finding &F) const override;
  std::optional<Expectation> expectation(const Finding &F) const override;
};

} // namespace pma

#endif
