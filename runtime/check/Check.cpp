#include "runtime/check/Check.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

std::vector<StringRef> pma::errorsIn(StringRef Log) {
  std::vector<StringRef> Messages;
  static const Regex Label(ErrorLabel);
  SmallVector<StringRef, 2> Found;
  for (StringRef Line : split(Log, '\n'))
    if (Line.contains("error: ") && Label.match(Line, &Found))
      Messages.push_back(Line.substr(Found[0].end() - Line.begin()));
  return Messages;
}

bool Observation::hasCompiled() const {
  return Compile.succeeded() && (Run || errorsIn(Log).empty());
}

Check Check::that(Expect Wants, Build What, Words Texts) {
  constexpr std::pair<const char *, const char *> Wordings[] = {
      {"is_valid", "Another compiler accepts the code."},
      {"crashes", "The compiler crashes in the same way."},
      {"complains", "The compiler prints the same message."},
      {"hangs", "The compiler takes too long."},
      {"uses_memory", "The compiler takes too much memory."},
      {"emits", "An instruction matches the pattern."},
      {"omits", "No instruction matches the pattern."},
      {"agrees", "The program behaves as the good build does."},
      {"differs", "The bad build prints something else."},
      {"differs", "The bad build exits with another status."},
      {"differs", "The bad build hangs, or dies of a signal, as it did."}};
  auto [Name, Sentence] = Wordings[size_t(Wants)];
  if (Wants == Expect::Crashes && Texts.empty())
    Sentence = "The compiler crashes.";
  // Its log must not take the place of that of a crash.
  if (Wants == Expect::Compiles)
    What.Name = Name;
  return {Wants, std::move(What), std::move(Texts), Name, Sentence};
}
