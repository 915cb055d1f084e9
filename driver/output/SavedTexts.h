//===- SavedTexts.h - Every text that a run has saved -----------*- C++ -*-===//
//
// Each step is a folder such as `00007-1234-tokens`, which holds the files as
// the test saw them. A later run goes on with the next number.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_OUTPUT_SAVEDTEXTS_H
#define PMA_DRIVER_OUTPUT_SAVEDTEXTS_H

#include "driver/input/Workspace.h"

namespace pma {

class SavedTexts {
public:
  /// Keeps nothing if \p Folder is empty.
  SavedTexts(std::string Folder, const Workspace &W)
      : Folder(std::move(Folder)), W(W) {}

  /// Makes the folder, and finds the number of its last step.
  llvm::Error open();
  /// Keeps what the files hold now, which is \p Tokens, as the next step.
  llvm::Error add(uint32_t Tokens);

private:
  std::string Folder;
  const Workspace &W;
  unsigned LastNumber = 0;
  std::string LastStep;
};

} // namespace pma

#endif
