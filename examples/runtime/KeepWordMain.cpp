//===- KeepWordMain.cpp - The runtime, used from another project ----------===//
//
// keep-word WORD < FILE prints the least of FILE in which grep finds WORD.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/Search.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/raw_ostream.h"

static int fail(const llvm::Twine &Message) {
  llvm::errs() << "keep-word: " << Message << '\n';
  return 1;
}

int main(int Count, char **Arguments) {
  auto Input = llvm::MemoryBuffer::getSTDIN();
  if (Count != 2 || !Input)
    return fail("usage: keep-word WORD < FILE");
  pma::TestSetup Test{
      {"grep", "-qF", "-e", Arguments[1], "input"}, {"input"}, {0644}};
  std::unique_ptr<pma::Workers> Pool = pma::makeWorkerPool({WORKER}, Test, 2);
  // Lexical units only; makeResidentFrontEnd adds Clang's.
  pma::FrontEnd Parser;
  pma::Observer Watcher;
  pma::Session S(*Pool, Parser, Watcher, {},
                 pma::Program((*Input)->getBuffer()));

  std::optional<pma::TestRun> First = S.examine(*S.best());
  if (First && !First->passed())
    return fail("the word is not in the file");
  pma::reduce(S);
  if (llvm::Error Err = S.takeError())
    return fail(toString(std::move(Err)));
  llvm::outs() << S.best()->file(0);
  return 0;
}
