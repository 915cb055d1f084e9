//===- Main.cpp - pma-reduce ----------------------------------------------===//

#include "driver/batch/Batch.h"
#include "driver/bug/Pipeline.h"
#include "driver/dialects/Chisel.h"
#include "driver/dialects/Dialects.h"
#include "driver/input/Encoding.h"
#include "driver/output/Console.h"
#include "driver/project/StandIn.h"
#include "driver/reduce/Reduction.h"
#include "driver/support/PathLocks.h"
#include "driver/test/TestScript.h"
#include "runtime/support/Process.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include <csignal>
#include <set>
#include <unistd.h>

using namespace llvm;
using namespace pma;

static Error reduceWithScript(const Config &C) {
  PathLocks Locks;
  for (const std::string &File : C.Files) {
    if (Error Err = Locks.lock(File))
      return Err;
    if (Error Err = C.ToUTF8 ? convertToUTF8(File) : Error::success())
      return Err;
  }
  Expected<Workspace> W =
      Workspace::open(C.Files, /*Flatten=*/C.Speaks == Dialect::CReduce);
  Expected<TestScript> Script = W ? TestScript::open(C, *W) : W.takeError();
  return Script ? runReduction(C, *W, *Script) : Script.takeError();
}

static Error act(const Config &C) {
  if (C.reduces())
    catchInterrupts(C.Speaks == Dialect::CVise ? 1 : 0);
  switch (C.What) {
  case Config::Reduce:
    return C.Speaks == Dialect::Chisel ? reduceInPlace(C) : reduceWithScript(C);
  case Config::Crash:
  case Config::Compare:
  case Config::Miscompile:
    return C.BuildCommand ? reduceProject(C) : reduceBug(C).takeError();
  case Config::Guard:
    return applyGuards(C);
  case Config::Batch:
    return reduceBatch(C);
  case Config::VerifyPasses:
    return verifyPasses(C);
  case Config::Count:
    return printCounts(outs(), C, C.Files);
  case Config::CrossReference:
    return writeCrossReference(C);
  case Config::ListPasses:
    printPasses(outs());
    break;
  case Config::Help:
    if (C.Speaks == Dialect::Native)
      printHelp(outs());
    else
      printDialectHelp(C.Speaks == Dialect::Chisel ? errs() : outs(), C.Speaks);
    break;
  case Config::Version:
    printVersion(outs(), C.Speaks);
    break;
  }
  return Error::success();
}

static void printFailure(Dialect D, const std::string &Message) {
  // C-Vise has it on the standard output. No one stream gets it twice.
  if (D == Dialect::CVise && !sys::fs::equivalent("/dev/stdout", "/dev/stderr"))
    outs() << printable(Message) << '\n';
  printError(Message);
}

static int run(ArrayRef<const char *> Arguments) {
  Dialect D = chooseDialect(Arguments);
  std::vector<std::string> Ignored;
  Expected<Config> C = parseDialect(D, Arguments, Ignored);
  if (!C) {
    bool LacksInput = C.errorIsA<MissingInput>();
    printError(toString(C.takeError()));
    return D == Dialect::Native || (D == Dialect::CVise && !LacksInput) ? 2 : 1;
  }
  if (!Ignored.empty())
    Console().notice("ignoring " + join(Ignored, ", ") +
                     ": pma-reduce has passes and a schedule of its own");
  Error Err = act(*C);
  bool Failed = bool(Err);
  if (Failed)
    printFailure(D, toString(std::move(Err)) + describeLimits());
  if (interruptingSignal())
    return D == Dialect::CVise ? 1 : 128 + interruptingSignal();
  if (D == Dialect::CReduce && Failed)
    return std::set(C->Files.begin(), C->Files.end()).size() < C->Files.size()
               ? 255
               : 1;
  return Failed || (D == Dialect::CReduce && C->What == Config::Help);
}

/// Without this, a failed allocation would look like a crash of ours.
static void explainLackOfMemory() {
  static const std::string Message =
      "pma-reduce: error: out of memory" + describeLimits() + "\n";
  constexpr auto Exit = [] {
    std::ignore = write(STDERR_FILENO, Message.data(), Message.size());
    _exit(EXIT_FAILURE);
  };
  std::set_new_handler(Exit);
  install_bad_alloc_error_handler(
      [](void *, const char *, bool) { std::get_new_handler()(); });
}

int main(int Count, const char **Arguments) {
  if (Count > 1 && Arguments[1] == StandInOption)
    return standIn(ArrayRef(Arguments, Count).drop_front(2));
  // A closed pipe or a full quota must not end a reduction half-way.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  explainLackOfMemory();
  int Status = run(ArrayRef(Arguments, Count));
  for (raw_fd_ostream *Stream : {&outs(), &errs()}) {
    Stream->flush();
    Stream->clear_error();
  }
  return Status;
}
