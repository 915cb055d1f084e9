#include "driver/reduce/Display.h"
#include "runtime/search/core/Tester.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

void Display::follow(Session &S) {
  Followed = &S;
  TokensBefore = SavedTokens = S.bestTokens();
  BytesBefore = W.contents().bytes();
  S.Options.KeepsOutput = C.UseKeys && Screen.isLive();
}

void Display::tested(Pass Kind, const TestRun &Run) {
  LastPass = Kind;
  if (!Followed || !Followed->Options.KeepsOutput ||
      Run.How == TestRun::Cancelled)
    return;
  const StringRef Printed =
      StringRef(Run.Output.empty() ? Run.Seen.Log : Run.Output).rtrim();
  LastRun = formatv("the last test {0}, and printed{1}{2}\n",
                    Run.passed()                 ? "passed"
                    : Run.How == TestRun::Exited ? "failed"
                                                 : "was killed",
                    Printed.empty() ? " nothing" : ":\n", Printed);
}

Progress Display::progress(size_t InFlight) const {
  return {now() - Start,         SavedTokens,
          TokensBefore,          W.contents().text(),
          W.contents().bytes(),  BytesBefore,
          Followed->Stats.Tests, InFlight,
          Followed->Stage,       infoOf(LastPass).Name,
          now() - SavedAt};
}

void Display::showChange(const Program &Next) {
  if (PrintDiff)
    for (size_t I = 0; I < W.files().size(); ++I)
      Screen.showDiff(W.files()[I].Name, W.contents().file(I), Next.file(I));
}

void Display::showSaved(uint32_t Tokens) {
  SavedTokens = Tokens;
  SavedAt = now();
  Screen.showSuccess(progress(0));
}

/// A test that only waits may hold the end of the run up until --timeout.
void Display::explainWait() {
  constexpr double Long = 15;
  if (!Followed->tests().IsPatient ||
      std::exchange(TestsWhenBusy, Followed->Stats.Tests) !=
          Followed->Stats.Tests)
    BusyAt = now();
  if (now() - BusyAt > Long && !std::exchange(HasExplainedWait, true))
    Screen.notice("a candidate that was cut off now gets its full time, "
                  "which --timeout sets; an interrupt keeps the result");
}

void Display::refresh(size_t InFlight) {
  explainWait();
  const char Key = C.UseKeys ? Keyboard.poll() : '\0';
  if (Key == 'd') {
    PrintDiff = !PrintDiff;
    Screen.notice(PrintDiff ? "showing diffs" : "no longer showing diffs");
  } else if (Key == 'o') {
    Screen.say(LastRun);
  } else if (Key == 's') {
    Followed->Options.Passes.reset(size_t(LastPass));
    Screen.notice("skipping the pass '" + infoOf(LastPass).Name +
                  "' from now on");
  }
  Screen.show(progress(InFlight));
}
