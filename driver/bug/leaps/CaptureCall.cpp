//===- CaptureCall.cpp - Treats one large file as a project ---------------===//
//
// Most of a large program only computes the inputs of the function that goes
// wrong. To find that function takes a few builds, and its captured call then
// stands in for all the rest.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/leaps/Leaps.h"
#include "driver/project/CapturedCase.h"
#include "driver/support/Files.h"
#include "runtime/coverage/States.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Paths.h"
#include "runtime/text/Tokens.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

/// A check that the program does what the good build does. It is confined as
/// all other runs of it are, but may write its trace.
static std::string checkFor(const Bug &B, const Observation &Right,
                            const WorkFolder &Work) {
  Words Program;
  if (!B.C.May.IsUnconfined) {
    Program = {"env", "-i"};
    append_range(Program, ConfinedSettings);
    append_range(Program,
                 Words{helperPath("pma-worker"), "--confine", Work.traces()});
    append_range(Program, B.C.May.Writable);
    Program.emplace_back("--");
  }
  Program.emplace_back("../program");
  return formatv("mkdir run && cd run && {0} >../actual; [ $? = {1} ] && cmp "
                 "-s ../actual ../expected",
                 quoteAll(Program), Right.Run->Code);
}

static Expected<CapturedCase> captureIn(const std::string &Folder, Bug &B,
                                        const Program &P) {
  const Observation Right =
      B.Box.evaluate({.What = B.Symptom.Reference}, P).Seen;
  const std::string Tree = Folder + "/project";
  const WorkFolder Work{Folder + "/work"};
  if (!Right.hasExited())
    return failure("the good build does not end");
  if (Error Err = makeFolder(Tree);
      Err || (Err = writeFile(Tree + "/" + B.Names.front(), P.file(0))) ||
      (Err = writeFile(Tree + "/expected", Right.Output)))
    return Err;
  Config C = B.C;
  C.Shell = "/bin/sh";
  C.BuildCommand = quoteAll(
      {B.Command.isCXX() ? "c++" : "cc", B.Names.front(), "-o", "program"});
  C.CheckCommand = checkFor(B, Right, Work);
  auto ToolsOf = [](const CompileCommand &Command) {
    return Toolchain{Command.Compiler, Command.Compiler, Command.flagWords()};
  };
  Workshop Shop(C, Work);
  Shop.IsSilent = true;
  Project Whole(Shop, Tree, ToolsOf(*B.Good), ToolsOf(B.Command));
  if (Error Err = Whole.record())
    return Err;
  Culprits Guilty{{{Whole.compiles().front()}}};
  findGuiltyFunctions(Whole, Guilty);
  return captureCase(Whole, Guilty);
}

std::vector<Trial> pma::capturedCall(Bug &B, const Program &P, FrontEnd &) {
  // A function that has resumed has left its callers and callees behind
  // already.
  if (hasResumed(P.text()))
    return {};
  SmallString<128> Folder, Real;
  if (!B.C.Search.Passes[size_t(Pass::Carve)] ||
      B.Symptom.Wants != Expect::OtherOutput || B.C.Emulator ||
      P.files().size() > 1 || Tokens(P).count() < LargeProgramTokens ||
      sys::fs::createUniqueDirectory("pma-capture", Folder) ||
      sys::fs::real_path(Folder, Real))
    return {};
  auto Remove =
      make_scope_exit([&] { std::ignore = sys::fs::remove_directories(Real); });
  Expected<CapturedCase> Case = captureIn(Real.str().str(), B, P);
  if (!Case) {
    B.notice("going on with the whole program, since " +
             StringRef(toString(Case.takeError())).split('\n').first);
    return {};
  }
  return {{std::make_shared<Program>(Case->Texts.front()), Pass::Carve,
           /*Units=*/1}};
}
