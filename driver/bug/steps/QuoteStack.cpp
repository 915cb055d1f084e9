//===- QuoteStack.cpp - The stack of a crash, fit to be read --------------===//

#include "driver/bug/Privacy.h"
#include "driver/bug/Steps.h"
#include "runtime/recipe/Stack.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

/// A line for each named frame between the crash handler and the driver.
static Words linesOf(StringRef Output) {
  static const Regex Driver("FrontendAction::Execute|toplev::main|^__libc_");
  const std::vector<Frame> Frames = framesOf(Output);
  Words Lines;
  for (const Frame &F :
       ArrayRef(Frames).drop_while(std::mem_fn(&Frame::saysNothing))) {
    std::string Name = plainName(F.Function);
    Name.resize(std::min(Name.size(), Name.find('<')));
    if (Driver.match(Name))
      break;
    if (!Name.empty() && !Name.starts_with("??") && !Name.starts_with("/"))
      Lines.push_back(F.Place.empty() ? Name : Name + " at " + F.Place.str());
  }
  return Lines;
}

/// \p Lines, in which a stretch that repeats stands once.
static Words folded(ArrayRef<std::string> Lines) {
  constexpr size_t LongestStretch = 50, FewestRepeats = 3;
  Words Short;
  while (!Lines.empty()) {
    size_t Length = 0, Times = 1;
    while (Times < FewestRepeats && ++Length <= LongestStretch)
      for (Times = 1;
           (Times + 1) * Length <= Lines.size() &&
           Lines.slice(Times * Length, Length) == Lines.take_front(Length);)
        ++Times;
    if (Times < FewestRepeats)
      Length = Times = 1;
    append_range(Short, Lines.take_front(Length));
    if (Times > 1)
      Short.push_back(formatv(
          "... the last {0}, {1} more times",
          Length == 1 ? "frame" : utostr(Length) + " frames", Times - 1));
    Lines = Lines.drop_front(Length * Times);
  }
  return Short;
}

Error pma::quoteStack(Bug &B) {
  constexpr size_t MostLines = 60;
  Words Lines = linesOf(B.Output);
  // GCC symbolizes by itself. Clang looks for llvm-symbolizer, if we let it.
  if (B.Compiler.isClang()) {
    Build Again = compileOf(B.Command);
    Again.Command.insert(Again.Command.begin(),
                         {"env", "-u", "LLVM_DISABLE_SYMBOLIZATION"});
    Again.Seconds = B.patience();
    if (Words Symbolized = linesOf(B.observe(Again).front().Seen.Log);
        Symbolized.size() >= Lines.size())
      Lines = Symbolized;
  }
  Lines = folded(Lines);
  if (Lines.size() > MostLines) {
    Lines.resize(MostLines);
    Lines.emplace_back("...");
  }
  B.Stack = withoutLocalFolders(join(Lines, "\n"));
  return Error::success();
}
