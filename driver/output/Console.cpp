#include "driver/output/Console.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/WithColor.h"
#include <cmath>
#include <sys/ioctl.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

std::string pma::printable(StringRef Text) {
  std::string Result;
  for (char C : json::isUTF8(Text) ? Text.str() : json::fixUTF8(Text))
    if (isPrint(C) || !isASCII(C) || C == '\n' || C == '\t')
      Result += C;
    else if (C != '\r')
      Result += "\\x" + toHex(uint8_t(C));
  return Result;
}

static bool wantsNoColor() {
  return !sys::Process::GetEnv("NO_COLOR").value_or("").empty();
}

void pma::printError(const Twine &Message) {
  WithColor::error(errs(), "pma-reduce", wantsNoColor())
      << printable(Message.str()) << '\n';
}

Console::Console()
    : IsTerminal(errs().is_displayed() &&
                 sys::Process::GetEnv("TERM") != "dumb") {}

void Console::clear() {
  if (std::exchange(IsDrawn, false))
    errs() << "\r\033[K";
}

void Console::notice(const Twine &Message) {
  clear();
  WithColor::note(errs(), "pma-reduce", wantsNoColor())
      << printable(Message.str()) << '\n';
}

static std::string describe(const Progress &P) {
  double Gone = 100 - 100.0 * P.Tokens / std::max(P.TokensBefore, 1U);
  return formatv("{0,6:f1}s  {1} tokens (-{2:f1}%)  {3} tests", P.Seconds,
                 P.Tokens, Gone, P.Tests);
}

void Console::draw(const Progress &P) {
  constexpr size_t GraphWidth = 16;
  constexpr StringRef Bars[] = {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
  if (Redraws++ % Stride == 0)
    Sizes.push_back(P.Tokens);
  if (Sizes.size() > GraphWidth) {
    for (size_t I = 0; 2 * I < Sizes.size(); ++I)
      Sizes[I] = Sizes[2 * I];
    Sizes.resize(GraphWidth / 2 + 1);
    Stride *= 2;
  }
  winsize Window = {};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &Window);
  size_t Width = Window.ws_col ? Window.ws_col - 1 : 79;
  std::string Line =
      formatv("{0}  {1} running  {2,-12}", describe(P), P.InFlight, P.PassName);
  Line.resize(std::min(Line.size(), Width));
  // The graph's scale is logarithmic, from the original down to one token.
  if (Line.size() + 1 + GraphWidth <= Width) {
    Line += ' ';
    for (uint32_t Size : Sizes)
      Line += Bars[size_t(7.99 * std::log1p(Size) /
                          std::log(P.TokensBefore + 2.0))];
  }
  errs() << "\r" + Line + "\033[K";
  IsDrawn = true;
}

void Console::show(const Progress &P) {
  constexpr double RedrawSeconds = 0.1, LineSeconds = 10, Step = 0.7;
  double Elapsed = P.Seconds - Shown.Seconds;
  bool IsDue = IsTerminal
                   ? Elapsed >= RedrawSeconds
                   : P.Tokens < Step * Shown.Tokens ||
                         (P.Tokens != Shown.Tokens && Elapsed >= LineSeconds);
  if (!IsDue && Shown.TokensBefore)
    return;
  Shown = P;
  if (IsTerminal)
    draw(P);
  else
    errs() << describe(P) + "\n";
}
