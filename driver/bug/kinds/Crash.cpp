#include "driver/bug/kinds/Crash.h"
#include "driver/bug/guards/Guards.h"
#include "driver/bug/steps/Observe.h"
#include "driver/input/CompilerDefaults.h"
#include "runtime/lexical/NewSyntax.h"
#include "runtime/recipe/Stack.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

Error Crash::observe(Bug &B) const {
  if (Error Err = observeCommand(B, B.C.Files, learnSignature))
    return Err;
  if (B.Command.isTool())
    B.Is = &toolCrashKind();
  return Error::success();
}

std::vector<Step> Crash::examination() const {
  std::vector<Step> Steps = Kind::examination();
  Steps.push_back(step::QuoteStack);
  Steps.push_back({makeIRReproducer, Step::Undo, "making the IR", Extra::IR});
  return Steps;
}

/// Whether \p Log has errors, and only such as \p Failing printed too before it
/// crashed. Its compiler has then got as far, and has gone on in good order.
static bool rejectsAlike(StringRef Log, StringRef Failing) {
  const std::vector<StringRef> Errors = errorsIn(Log);
  return !Errors.empty() && all_of(Errors, [&](StringRef Error) {
    return shows(Failing, wordingOf(Error));
  });
}

Probe Crash::read(const Bug &B, const TestRun &Run) const {
  Probe Plain = Kind::read(B, Run);
  if (Plain.tells() || Run.How != TestRun::Exited)
    return Plain;
  const Signature Pieces = signatureOf(Run.Seen.Log);
  if (!Pieces.empty() && isSameCrash(Pieces, B.Symptom.Texts))
    return {Probe::Shows, "", "shows the bug"};
  if (Pieces.empty() && Run.Seen.Compile.How == Ending::Exited &&
      !B.IsInBackEnd && rejectsAlike(Run.Seen.Log, B.Output))
    return {Probe::Absent, "", "gives the same errors, and does not crash"};
  return Plain;
}

Judgement Crash::judge(const Finding &F) const {
  return {
      Judgement::Compiler,
      Claim("No input, valid or not, may crash a compiler.", F.Reproduction),
      /*IsCertain=*/true};
}

/// Others may reject code merely because they lack a feature, so their word
/// counts only for the settled language, and if both families agree.
static bool isShownInvalid(const Finding &F) {
  static const Regex Draft("^-std=.*(2[6-9c-y])$");
  if (F.Errors.isAbsent() || F.Validator || namesBackEnd(F.Output))
    return false;
  if (!errorsIn(F.Output).empty())
    return true;
  const Opinion *Rival = F.rival();
  return !F.IsPossiblyValid && Rival && Rival->RejectsCode &&
         any_of(F.Others,
                [](const Opinion &Other) {
                  return !Other.IsOfOtherFamily && Other.RejectsCode;
                }) &&
         !hasNewSyntax(Tokens(F.Files)) &&
         none_of(withStandard(F.Command).flagWords(),
                 [](StringRef Flag) { return Draft.match(Flag); });
}

static std::string titleOfCrash(const Finding &F) {
  const bool IsGCC = F.Compiler.Is == Identity::GCC;
  StringRef First = F.Symptom.Texts.empty() ? StringRef() : F.Symptom.Texts[0];
  const std::string InPass =
      F.Guilty.Name.empty() ? "" : " in " + F.Guilty.Name;
  if (IsGCC && First.consume_front("internal compiler error: "))
    return First.starts_with("in ") ? "ICE " + First.str()
                                    : "ICE" + InPass + ": " + First.str();
  if (First.empty() || First.starts_with("Running pass") ||
      First.starts_with("PLEASE"))
    return (IsGCC ? "ICE" : "Crash") + InPass;
  Signature Telling = F.Symptom.Texts;
  erase_if(Telling,
           [](StringRef Piece) { return Piece.ends_with("bug report"); });
  std::string Message = describeSignature(Telling, " ");
  if (IsGCC)
    return "ICE: " + Message;
  if (First.contains(' ') && !First.ends_with(")") &&
      !First.ends_with(") const")) {
    StringRef Rest = Message;
    Rest.consume_front("error in backend: ");
    return Rest.trim(" *").str();
  }
  return "Crash in " + plainName(First);
}

Wording Crash::describe(const Finding &F) const {
  const std::string Does = "crashes on " + codeOf(F),
                    Keyword = F.isValid() ? inTracker(F, "crash-on-valid",
                                                      "ice-on-valid-code")
                              : isShownInvalid(F)
                                  ? inTracker(F, "crash-on-invalid",
                                              "ice-on-invalid-code")
                                  : inTracker(F, "crash", "");
  return {Does, Does, titleOfCrash(F), Words(!Keyword.empty(), Keyword)};
}

std::optional<Expectation> Crash::expectation(const Finding &F) const {
  // The validator does not link.
  if (F.Validator && !F.links())
    return Expectation();
  return Expectation{.Compile = Expectation::AcceptsOrRejects,
                     .Forbidden = AnyCrash};
}

const Kind &pma::crashKind() {
  static const Crash Instance;
  return Instance;
}
