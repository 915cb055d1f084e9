//===- LinkError.cpp - A program that only one command links --------------===//
//
// The smallest program that lacks a symbol is one that never defines it. So a
// good command must keep linking each text.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/guards/Guards.h"
#include "driver/bug/kinds/Message.h"
#include "driver/input/CompilerDefaults.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

static bool namesLibrary(const Words &Flag) {
  const StringRef Name = Flag.front();
  return Name.starts_with("-l") || Name.starts_with("-L") ||
         isLinkerInput(Name);
}

/// Commands that may link what \p Bad does not, the most like it first.
static std::vector<CompileCommand> plainerThan(const CompileCommand &Bad) {
  CompileCommand Plain = Bad;
  erase_if(Plain.Flags, [](const Words &Flag) {
    return Flag.front().starts_with("-flto") ||
           Flag.front().starts_with("-fuse-ld=");
  });
  std::vector<CompileCommand> Commands;
  if (Plain.Flags != Bad.Flags)
    Commands.push_back(Plain);
  // Preprocessed code suits the family that has preprocessed it.
  Words Compilers = installedCompilers(Bad.isCXX());
  std::stable_partition(
      Compilers.begin(), Compilers.end(),
      [&](StringRef Name) { return isClang(Name) == isClang(Bad.program()); });
  for (const std::string &Compiler : Compilers)
    if (!isSameProgram(Compiler, Bad.program())) {
      Commands.push_back(withoutInstallation(withStandardForAnyVersion(Plain)));
      Commands.back().Compiler = {Compiler};
    }
  return Commands;
}

/// Makes a command that links the user's sources the good one.
static Error findGoodLink(Bug &B) {
  if (B.C.Good) {
    if (Error Err = readCommand(splitWords(*B.C.Good)).moveInto(B.Good))
      return Err;
    B.Good->Action = Finding::LinkAction;
    copy_if(B.Command.Flags, std::back_inserter(B.Good->Flags),
            [&](const Words &Flag) {
              return namesLibrary(Flag) && !is_contained(B.Good->Flags, Flag);
            });
    return Error::success();
  }
  if (B.C.AllowInvalid)
    return Error::success();
  const auto Share = B.takeShareOfRun();
  for (const CompileCommand &Command : plainerThan(B.Command))
    if (B.observe(compileOf(Command)).front().passed()) {
      B.Good = Command;
      return Error::success();
    }
  B.notice("no other command links the program, so it need not stay whole");
  return Error::success();
}

static Error guardLink(Bug &B) {
  // Even an empty file lacks that symbol.
  for (const char *LacksMain :
       {"reference to `main'", "undefined symbol: main"})
    if (!StringRef(B.Output).contains(LacksMain))
      B.Symptom.Forbidden.emplace_back(LacksMain);
  if (!B.Good)
    return Error::success();
  B.Validator = B.Good;
  // It is no validator's name, since our parser cannot stand in for a linker.
  Check Links = refusingNewWarnings(B, *B.Good, B.GoodRun);
  Links.Name = Links.What.Name = "links";
  Links.Sentence = nameOfProgram(*B.Good) + " links the program.";
  B.Guards = {Links};
  B.notice("keeping the program whole for " + B.Good->program());
  return Error::success();
}

namespace {

class LinkError final : public Message {
  std::vector<Step> preparation() const override {
    // Without one of the sources, any linker would miss a symbol.
    return isolation(
        {{findGoodLink, Step::Fail, "looking for a command that links"}},
        {{guardLink}, step::GuardCleanCode});
  }

  std::vector<Step> examination() const override {
    using namespace step;
    return {HearGuards, DropPrivateParts, MinimizeFlags, QuoteOutput, Survey};
  }

  Probe read(const Bug &B, const TestRun &Run) const override {
    Probe Answer = Message::read(B, Run);
    if (Answer.isAbsent())
      Answer.Detail = "links";
    return Answer;
  }

  Judgement judge(const Finding &F) const override {
    const Opinion *Rival = F.rival();
    if (!F.hasGuard("links"))
      return Rival && Rival->shows()
                 ? Judgement(Judgement::Program,
                             Claim(Rival->Subject + " fails to link it in the "
                                                    "same way.",
                                   *Rival))
                 : Judgement::notKnown(
                       "No command was seen to link the program.");
    // A call that only an optimizer removes, or an asm that names a symbol,
    // makes a link depend on luck.
    if (Rival && Rival->shows())
      return Judgement::notKnown("The good command links the program, but with "
                                 "the failing flags " +
                                 Rival->Subject + " fails in the same way.");
    return {Judgement::Compiler,
            Claim("The good command links the same program.", F.Reproduction)};
  }

  Wording describe(const Finding &F) const override {
    const std::string Does =
        "fails to link a " + codeOf(F, /*MayCallValid=*/false) + " program";
    return {Does, Does,
            inTracker(F, "Link", "link") + " failure \"" + F.Match + "\"",
            F.Compiler.Is == Identity::GCC ? Words{"link-failure"} : Words()};
  }

  std::optional<Expectation> expectation(const Finding &F) const override {
    Expectation Right = *Message::expectation(F);
    if (F.hasGuard("links"))
      Right.Compile = Expectation::Accepts;
    return Right;
  }
};

} // namespace

const Kind &pma::linkErrorKind() {
  static const LinkError Instance;
  return Instance;
}
