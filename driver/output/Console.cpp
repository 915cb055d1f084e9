#include "driver/output/Console.h"
#include "driver/support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"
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

Console::Console(const Config &C)
    : Speaks(C.Speaks), Quiet(C.Quiet), Timing(C.Timing),
      IsTerminal(errs().is_displayed() && C.LogPath.empty() &&
                 sys::Process::GetEnv("TERM") != "dumb") {
  std::error_code CheckedEarlier;
  if (!C.LogPath.empty())
    Log.emplace(C.LogPath, CheckedEarlier, sys::fs::OF_Append);
}

Console::~Console() {
  if (Log)
    Log->clear_error();
}

void Console::say(const Twine &Text) {
  clear();
  std::string Clean = printable(Text.str());
  if (Log)
    (*Log << Clean).flush();
  if (Speaks == Dialect::CReduce || Speaks == Dialect::Chisel)
    (outs() << Clean).flush();
  else if (!Log)
    errs() << Clean;
}

void Console::showSuccess(const Progress &P) {
  if (Quiet || (IsTerminal && !Timing))
    return;
  double Gone = 100 - 100 * double(P.Bytes) / double(P.BytesBefore);
  auto Seconds = unsigned(P.Seconds);
  if (Speaks == Dialect::CVise)
    say(formatv(
        "{0,0+2}:{1,0+2}:{2,0+2} INFO ({3:f1}%, {4} bytes, {5} lines)\n",
        Seconds / 3600, Seconds / 60 % 60, Seconds % 60, Gone, P.Bytes,
        P.Text.count('\n')));
  if (Speaks == Dialect::CReduce)
    say(formatv("({0:f1} %, {1} bytes)\n", Gone, P.Bytes));
  if (Timing)
    say(formatv("timestamp {0} size {1}\n", Seconds, P.Bytes));
}

void Console::showDiff(StringRef Name, StringRef Old, StringRef New) {
  ErrorOr<std::string> Diff = sys::findProgramByName("diff");
  SmallString<128> Folder;
  if (Old == New || !Diff || sys::fs::createUniqueDirectory("pma-diff", Folder))
    return;
  std::string Before = (Folder + "/old").str(), After = (Folder + "/new").str(),
              Result = (Folder + "/diff").str();
  if (!errorToBool(joinErrors(writeFile(Before, Old), writeFile(After, New)))) {
    sys::ExecuteAndWait(
        *Diff, {"diff", "-ua", "--label", Name, "--label", Name, Before, After},
        std::nullopt, {StringRef(), StringRef(Result), StringRef()});
    say(expectedToOptional(readFile(Result)).value_or(""));
  }
  consumeError(errorCodeToError(sys::fs::remove_directories(Folder)));
}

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
  return formatv("{0,6:f1}s  {1} tokens ({2}{3:f1}%)  {4} tests", P.Seconds,
                 P.Tokens, Gone < 0 ? '+' : '-', std::abs(Gone), P.Tests);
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
      formatv("{0}  saved {1:f0}s ago  {2}: {3,-12} {4} running", describe(P),
              P.SecondsSinceSaved, P.Stage, P.PassName, P.InFlight);
  Line.resize(std::min(Line.size(), Width));
  // The graph's scale is logarithmic, from the original down to one token.
  if (Line.size() + 1 < Width) {
    size_t Room = Width - Line.size() - 1;
    Line += ' ';
    for (uint32_t Size : ArrayRef(Sizes).take_back(Room))
      Line += Bars[size_t(7.99 * std::log1p(Size) /
                          std::log(P.TokensBefore + 2.0))];
  }
  errs() << "\r" + Line + "\033[K";
  IsDrawn = true;
}

void Console::show(const Progress &P) {
  constexpr double RedrawSeconds = 0.1, LineSeconds = 10, Step = 0.7;
  if (Quiet ||
      (!IsTerminal && (Speaks == Dialect::CReduce || Speaks == Dialect::CVise)))
    return;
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
    say(describe(P) + "\n");
}
