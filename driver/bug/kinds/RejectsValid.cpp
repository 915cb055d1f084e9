//===- RejectsValid.cpp - An error in code that others accept -------------===//
//
// The smallest code that draws an error is code that deserves it. So another
// compiler must keep accepting the code, and no other error may appear.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/guards/Guards.h"
#include "driver/bug/kinds/Message.h"

using namespace llvm;
using namespace pma;

/// If each compiler refuses what the other makes of the system's headers, only
/// a text that still includes them can be put to both.
static Error keepSystemIncludes(Bug &B) {
  if (B.Validator || !B.AcceptsWritten)
    return Error::success();
  B.Good = std::exchange(B.AcceptsWritten, std::nullopt);
  B.Command = *B.Written;
  B.Waiting.clear();
  B.IsPossiblyValid = false;
  if (Error Err = isolateCompile(B))
    return Err;
  return findValidator(B);
}

/// Keeps the validator from accepting the code only as an extension.
static Error guardAgainstExtensions(Bug &B) {
  if (!B.Validator)
    return Error::success();
  Guard Strict = pedanticGuard(B, *B.Validator);
  Strict.Objecting = Guard::Blemishes;
  return adoptGuards(B, Strict);
}

/// The text must stay an error, and no other error may join it. This holds from
/// the start, so that no way of preprocessing is chosen that draws new ones.
static Error holdOnToError(Bug &B) {
  if (B.C.AllowInvalid && !B.C.Good)
    return Error::success();
  B.Symptom.Texts.emplace_back("error: ");
  allowOnlyPresentErrors(B);
  return Error::success();
}

namespace {

class RejectsValid final : public Message {
  std::vector<Step> preparation() const override {
    return isolation(
        {step::DropSpareSources, {holdOnToError}},
        {step::FindValidator,
         {keepSystemIncludes, Step::Fail, "preprocessing for two compilers"},
         step::GuardCleanCode,
         {guardAgainstExtensions, Step::Undo,
          "finding out whether the code needs an extension",
          Extra::CleanCode}});
  }

  Judgement judge(const Finding &F) const override {
    const Opinion *Rival = F.rival();
    const bool RivalRejects = Rival && Rival->RejectsCode;
    if (!F.Errors.isAbsent())
      return Judgement::notKnown(
          "No other compiler was seen to accept the code" +
          (RivalRejects ? ", and " + Rival->Subject + " rejects it too."
                        : "."));
    if (RivalRejects)
      return Judgement::notKnown(F.Errors.Subject + " accepts the code, but " +
                                 Rival->Subject + " rejects it too.");
    if (!F.Blemishes.empty() &&
        isClang(F.Errors.Subject) != F.Compiler.isClang())
      return Judgement::notKnown(
          F.Errors.Subject + " accepts the code, but not without a doubt:\n" +
          F.Blemishes.front().Detail);
    return {Judgement::Compiler,
            Claim(F.Errors.Subject + " accepts the code. Check that against "
                                     "the standard, which may allow both.",
                  {F.Reproduction, F.Errors})};
  }

  Wording describe(const Finding &F) const override {
    const std::string Code = codeOf(F, /*MayCallValid=*/false);
    return {"rejects " + Code + " that " + F.Errors.Subject + " accepts",
            "gives an error in " + Code,
            inTracker(F, "Rejects", "rejects") + " code with \"" + F.Match +
                "\"",
            {"rejects-valid"}};
  }

  std::optional<Expectation> expectation(const Finding &F) const override {
    Expectation Right = *Message::expectation(F);
    if (F.Validator)
      Right.Compile = Expectation::Accepts;
    return Right;
  }
};

} // namespace

const Kind &pma::rejectsValidKind() {
  static const RejectsValid Instance;
  return Instance;
}
