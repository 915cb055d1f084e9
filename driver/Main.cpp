//===- Main.cpp - pma-reduce ----------------------------------------------===//

#include "driver/Reduction.h"
#include "driver/output/Console.h"
#include "runtime/support/Process.h"
#include "llvm/Config/llvm-config.h"
#include <csignal>

using namespace llvm;
using namespace pma;

static Error act(const Config &C) {
  switch (C.What) {
  case Config::Reduce:
    return runReduction(C);
  case Config::VerifyPasses:
    return verifyPasses(C);
  case Config::ListPasses:
    printPasses(outs());
    break;
  case Config::Help:
    printHelp(outs());
    break;
  case Config::Version:
    outs() << "pma-reduce " PMA_VERSION " (LLVM " LLVM_VERSION_STRING ")\n";
    break;
  }
  return Error::success();
}

int main(int Count, const char **Arguments) {
  // A closed pipe or a full quota must not end a reduction half-way.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  Expected<Config> C =
      parseCommandLine(ArrayRef(Arguments, Count).drop_front());
  int Status = C ? 0 : 2;
  if (Error Err = C ? act(*C) : C.takeError()) {
    printError(toString(std::move(Err)));
    Status = std::max(Status, 1);
  }
  for (raw_fd_ostream *Stream : {&outs(), &errs()}) {
    Stream->flush();
    Stream->clear_error();
  }
  return interruptingSignal() ? 128 + interruptingSignal() : Status;
}
