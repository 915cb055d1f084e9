#include "clang-plugin/resident/Crash.h"
#include "runtime/parser/Protocol.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Parse/Parser.h"
#include <csignal>
#include <unistd.h>

using namespace clang;
using namespace pma;

static CompilerInstance *volatile Active = nullptr;
static const FileLocator *volatile ActiveLocator = nullptr;
static const UnitSink *volatile ActiveSink = nullptr;
/// Made beforehand, since the heap may be broken. It starts with CrashOffset
/// and CrashedPass.
static std::string FailedReply;

static SourceLocation currentPlace(CompilerInstance &Compiler) {
  if (!Compiler.hasSema())
    return {};
  // The code that asked for an instantiation is easier to spare than the
  // template.
  for (const auto &Context : Compiler.getSema().CodeSynthesisContexts)
    if (Context.PointOfInstantiation.isValid())
      return Context.PointOfInstantiation;
  // The parser is not exposed, except in this role.
  const auto *P = static_cast<const Parser *>(
      Compiler.getPreprocessor().getCodeCompletionHandler());
  if (!P)
    return {};
  // It looks one token ahead, which may belong to the next statement.
  return P->getCurToken().getLocation().getLocWithOffset(
      P->getCurToken().getLocation().isFileID() ? -1 : 0);
}

static void onCrash(int) {
  // Clearing it first makes a second crash, in here, answer without a place.
  if (CompilerInstance *Compiler = Active) {
    Active = nullptr;
    if (SourceLocation Loc = currentPlace(*Compiler); Loc.isValid()) {
      auto [File, Offset] =
          Compiler->getSourceManager().getDecomposedExpansionLoc(Loc);
      if (std::optional<uint32_t> Base = (*ActiveLocator)(File)) {
        Offset += *Base;
        std::memcpy(FailedReply.data(), &Offset, sizeof(Offset));
      }
    }
  }
  if (const UnitSink *Sink = ActiveSink) {
    std::optional<Pass> Running = Sink->currentPass();
    std::memcpy(FailedReply.data() + sizeof(uint32_t), &Running,
                sizeof(Running));
  }
  writeFrame(STDOUT_FILENO, FailedReply);
  _exit(0);
}

void pma::reportCrashes() {
  Encoder E;
  E(ParseReply());
  FailedReply = E.Bytes;
  static char Stack[1 << 18];
  stack_t Alternate = {Stack, 0, sizeof(Stack)};
  sigaltstack(&Alternate, nullptr);
  struct sigaction Action = {};
  Action.sa_handler = onCrash;
  Action.sa_flags = SA_ONSTACK | SA_NODEFER;
  for (int Signal :
       {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP, SIGALRM})
    sigaction(Signal, &Action, nullptr);
}

CrashScope::CrashScope(CompilerInstance &Compiler, const FileLocator &Locate) {
  ActiveLocator = &Locate;
  Active = &Compiler;
}

CrashScope::CrashScope(const UnitSink &Sink) { ActiveSink = &Sink; }

CrashScope::~CrashScope() {
  Active = nullptr;
  ActiveSink = nullptr;
}
