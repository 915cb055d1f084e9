#include "driver/bug/kinds/Message.h"
#include "driver/bug/guards/Guards.h"
#include "driver/bug/steps/Observe.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

/// \p Pasted as our runs print it: they are in the C locale, where GCC's quotes
/// are ASCII, and the place in the source is going to change.
static std::string inOurSpelling(StringRef Pasted) {
  static const Regex Place("^[^ ]+:[0-9]+(:[0-9]+)?: +(.)");
  std::string Text = Place.sub("\\2", Pasted);
  for (StringRef Quote : {"\u2018", "\u2019"})
    Text = join(to_vector(split(Text, Quote)), "'");
  return Text;
}

static Error learnMessage(Bug &B, const Forms &F) {
  const std::string &Match = *B.C.Match;
  Observation First;
  for (auto [Place, Choice] : enumerate(F.Choices)) {
    const Observation Seen = B.observe(compileOf(Choice)).front().Seen;
    for (const std::string &Text : {inOurSpelling(Match), Match})
      if (shows(Seen.Log, {Text})) {
        B.Command = Choice;
        B.Output = Seen.Log;
        B.Match = Text;
        B.Symptom = Check::that(Expect::Prints, compileOf(Choice), {Text});
        return Error::success();
      }
    if (Place == 0)
      First = Seen;
  }
  return failure("the command does not print '" + Match +
                 "': " + describe(First.Compile, First.Log));
}

StringRef pma::matchedLine(const Finding &F) {
  StringRef Output = F.Output;
  size_t LineEnd = Output.rfind('\n', Output.find(F.Match));
  return Output.substr(LineEnd + 1).split('\n').first;
}

/// The longest line of the text, for tools that match lines.
static StringRef longestLineOf(StringRef Text) {
  StringRef Longest;
  for (StringRef Line : split(Text, '\n'))
    if (Line.size() > Longest.size())
      Longest = Line;
  return Longest;
}

Error Message::observe(Bug &B) const {
  if (Error Err = observeCommand(B, B.C.Files, learnMessage))
    return Err;
  const StringRef Line = matchedLine(B);
  if (B.Command.isTool() || !signatureOf(B.Output).empty())
    return Error::success();
  if (!warningOf(Line).empty())
    B.Is = &falseWarningKind();
  else if (!errorsIn(Line).empty())
    B.Is = &rejectsValidKind();
  else if (B.links() && showsLinkError(B.Output))
    B.Is = &linkErrorKind();
  return Error::success();
}

void pma::allowOnlyPresentErrors(Bug &B) {
  B.Symptom.AllowedErrors = {longestLineOf(B.Match).str()};
  refuseNewErrors(B.Symptom, B.Output);
  B.Symptom.Sentence =
      "The compiler prints the same message, with no new error.";
}

Error pma::refuseOtherErrors(Bug &B) {
  if (B.Validator || B.IsPossiblyValid)
    allowOnlyPresentErrors(B);
  return Error::success();
}

std::vector<Step> Message::preparation() const {
  std::vector<Step> Steps = Kind::preparation();
  Steps.push_back({refuseOtherErrors});
  return Steps;
}

Check Message::probeOf(const Bug &B, const CompileCommand &Variant) const {
  // Another version may word the rest of the message differently.
  return Variant.program() == B.Command.program()
             ? B.symptomOf(Variant)
             : Check::that(Expect::Prints, compileOf(Variant), {B.Match});
}

Probe Message::read(const Bug &B, const TestRun &Run) const {
  Probe Answer = Kind::read(B, Run);
  if (Answer.isAbsent())
    Answer.Detail = "accepts, without the message";
  return Answer;
}

Judgement Message::judge(const Finding &F) const {
  if (!signatureOf(F.Output).empty())
    return crashKind().judge(F);
  return Judgement::notKnown("No tool can tell whether the message is right.");
}

Wording Message::describe(const Finding &F) const {
  const std::string Does = "prints a message about " + codeOf(F);
  return {Does,
          Does,
          "\"" + F.Match + "\"",
          {inTracker(F, "clang:diagnostics", "diagnostic")},
          /*IsNeutral=*/true};
}

std::optional<Expectation> Message::expectation(const Finding &F) const {
  // Another message may be an error that is right.
  return Expectation{.Compile = Expectation::AcceptsOrRejects,
                     .Forbidden = Regex::escape(longestLineOf(F.Match))};
}

const Kind &pma::messageKind() {
  static const Message Instance;
  return Instance;
}
