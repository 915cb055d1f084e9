#include "driver/builtin/CrashCase.h"
#include "driver/builtin/Compilers.h"
#include "driver/input/Workspace.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

CrashCase::CrashCase(const Config &C, CompileCommand Command)
    : Command(std::move(Command)), Box({}, C.Search.Timeout, localJobs(C)),
      C(C) {}

Words CrashCase::quietly(CompileCommand Variant) {
  Words Flag{"-fno-crash-diagnostics"};
  if (isClang(Variant.program()) && !Variant.isCC1() &&
      !is_contained(Variant.Flags, Flag))
    Variant.Flags.push_back(Flag);
  return Variant.words();
}

Check CrashCase::checkFor(const CompileCommand &Variant) const {
  return C.HangSeconds > 0 ? hangCheck(quietly(Variant), C.HangSeconds)
         : C.Match         ? matchCheck(quietly(Variant), *C.Match)
                           : crashCheck(quietly(Variant), Pieces);
}

bool CrashCase::adoptIfItShows(const CompileCommand &Variant) {
  TestRun Run = Box.run(scriptFor(checkFor(Variant)), Files);
  if (Run.passed()) {
    Command = Variant;
    Seconds = Run.Seconds;
  }
  return Run.passed();
}

/// \p Command, stopped after parsing and after generating code.
static std::vector<CompileCommand> shortened(const CompileCommand &Command) {
  std::vector<CompileCommand> Variants;
  for (const Words &Action :
       {Words{"-fsyntax-only"}, {"-S", "-o", "/dev/null"}}) {
    if (Command.isCC1() || Command.Action == Action)
      break;
    Variants.push_back(Command);
    Variants.back().Action = Action;
  }
  return Variants;
}

/// Warnings only cost time, and after an error valid code is lost anyway.
static void addQuickFlags(CompileCommand &Command) {
  if (Words Quick{"-w", "-Wfatal-errors"}; !is_contained(Command.Flags, Quick))
    Command.Flags.push_back(Quick);
}

/// Tries all at once what usually works, which spares a compile or two of the
/// whole source. Returns whether the bug shows, and \p Good accepts the code.
bool CrashCase::adoptQuickest(CompileCommand Bare, const CompileCommand *Good) {
  if (Good && C.HangSeconds == 0)
    addQuickFlags(Bare);
  std::vector<CompileCommand> Variants = shortened(Bare);
  Words Scripts;
  for (const CompileCommand &Variant : Variants)
    Scripts.push_back(scriptFor(checkFor(Variant)));
  if (Good && !Variants.empty())
    Scripts.push_back(scriptFor(quietly(*Good)));
  std::vector<TestRun> Runs = Box.runAll(Scripts, Files);
  for (auto [Variant, Run] : zip(Variants, Runs))
    if (Run.passed() && (!Good || Runs.back().passed())) {
      Command = Variant;
      Seconds = Run.Seconds;
      SecondsToAccept = Good ? Runs.back().Seconds : 0;
      return true;
    }
  return false;
}

/// Keeps the pieces that two runs share: a stack overflow ends in any frame.
Error CrashCase::learnSignature() {
  // Two compiles at once tell as much, and take no longer, than one.
  std::vector<TestRun> Runs =
      Box.runAll(Words(C.Match ? 1 : 2, scriptFor(quietly(Command))), Files);
  if (Runs.size() > 1 && Runs.front().passed())
    std::swap(Runs.front(), Runs.back());
  const TestRun &First = Runs.front(), &Second = Runs.back();
  if (First.How == TestRun::Exited && First.Code == 127)
    return failure("cannot run the compiler: " +
                   StringRef(First.Output).trim());
  if (C.Match && !StringRef(First.Output).contains(*C.Match))
    return failure("the command does not print '" + *C.Match +
                   "': " + describeRun(First));
  if (C.Match)
    return Error::success();
  Pieces = First.passed() ? Signature() : signatureOf(First.Output);
  if (Pieces.empty() && First.How != TestRun::Signalled)
    return failure("the command does not crash: " + describeRun(First) +
                   (First.How == TestRun::TimedOut
                        ? "\nnote: use --hang for a compiler that hangs"
                    : First.passed()
                        ? ""
                        : "\nnote: use --match to reduce towards a message"));
  bool HadPieces = !Pieces.empty();
  erase_if(Pieces, [&](StringRef Piece) {
    return !StringRef(Second.Output).contains(Piece);
  });
  if (Second.passed() || (HadPieces && Pieces.empty()))
    return failure("the crash is flaky. The first run showed '" +
                   join(signatureOf(First.Output), "', '") +
                   "'; on the second, " + describeRun(Second));
  return Error::success();
}

Error CrashCase::observe() {
  if (Command.Sources.empty())
    return failure("the command names no C or C++ source file");
  for (const std::string &Source : Command.Sources)
    if (Expected<std::string> Text = readFile(Source); !Text)
      return Text.takeError();
  // Several sources are linked, since the crash may come only then.
  Command.Action =
      Command.isCC1() ? Words{"-o", "/dev/null"}
      : Command.Sources.size() > 1 ||
              any_of(Command.flagWords(),
                     [](StringRef Flag) { return Flag.starts_with("-flto"); })
          ? Words{"-o", "program"}
          : Words{"-c", "-o", "/dev/null"};
  if (C.HangSeconds == 0) {
    if (Error Err = learnSignature())
      return Box.explain(std::move(Err));
  } else if (!adoptIfItShows(Command)) {
    return Box.explain(failure("the command does not hang: " +
                               describeRun(Box.run(quietly(Command), Files))));
  }
  for (const std::string &Source : Words(Command.Sources)) {
    CompileCommand Alone = Command;
    Alone.Sources = {Source};
    if (Command.Sources.size() > 1)
      adoptIfItShows(Alone);
  }
  return Box.explain();
}

Error CrashCase::isolate(const Words &Names, CompileCommand *Good) {
  Sandbox Outside =
      std::exchange(Box, Sandbox(Names, C.Search.Timeout, localJobs(C)));
  CompileCommand Local = Command, Bare;
  Local.Sources = Names;
  Bare = Local;
  erase_if(Bare.Flags, [](const Words &Flag) {
    return isPreprocessorFlag(Flag.front()) ||
           StringRef(Flag.front()).starts_with("-internal-");
  });
  // Some crashes need the line markers, or the macros.
  const char *KeepMacros =
      isClang(Command.program()) ? "-frewrite-includes" : "-fdirectives-only";
  std::vector<CompileCommand> Preprocessors;
  for (const Words &Action :
       {Words{"-E", "-P"}, {"-E"}, {"-E", KeepMacros}, {}})
    Preprocessors.push_back({Command.Compiler, Command.Flags, Action, {}});
  // System headers adapt to the compiler, so another may reject what they
  // become.
  if (Good) {
    CompileCommand Theirs{Good->Compiler, Good->Flags, {"-E", "-P"}, {}};
    copy_if(Command.Flags, std::back_inserter(Theirs.Flags),
            [](const Words &Flag) { return isPreprocessorFlag(Flag.front()); });
    Preprocessors.insert(Preprocessors.begin() + 1, Theirs);
  }
  std::string Fault = "the bug does not show on a copy of the source, "
                      "preprocessed or not; it may be flaky";
  const Words Sources = Command.Sources;
  for (CompileCommand &Preprocess : Preprocessors) {
    Files = {};
    for (const std::string &Source : Sources) {
      Preprocess.Sources = {Source};
      bool AsItIs = Preprocess.Action.empty() ||
                    StringRef(Source).ends_with(".i") ||
                    StringRef(Source).ends_with(".ii");
      Words Line = AsItIs ? Words{"cat", Source} : quietly(Preprocess);
      Files.addFile(
          Outside.run(Recipe().scriptWith(quoteAll(Line) + " 2>/dev/null"), {})
              .Output);
    }
    if (Preprocess.Action.empty()) {
      // The last resort still reads the user's headers, until they are inlined.
      for (const std::string &Source : Sources)
        Local.Flags.push_back({"-I" + sys::path::parent_path(Source).str()});
      if (Good)
        copy_if(
            Local.Flags, std::back_inserter(Good->Flags),
            [](const Words &Flag) { return isPreprocessorFlag(Flag.front()); });
    }
    if (&Preprocess == &Preprocessors.front() && adoptQuickest(Bare, Good))
      return Error::success();
    if (!adoptIfItShows(Bare) && !adoptIfItShows(Local))
      continue;
    TestRun Run = Good ? Box.run(quietly(*Good), Files) : TestRun();
    if (Run.passed()) {
      SecondsToAccept = Run.Seconds;
      hasten();
      return Error::success();
    }
    if (!StringRef(Fault).starts_with("--good"))
      Fault = "--good does not accept the preprocessed original: " +
              describeRun(Run);
  }
  return Outside.explain(Box.explain(failure(Fault)));
}

void CrashCase::hasten() {
  for (const CompileCommand &Shorter : shortened(Command))
    if (adoptIfItShows(Shorter))
      break;
}

Check CrashCase::checkForValidCode() {
  CompileCommand Quick = Command;
  addQuickFlags(Quick);
  bool Works = Quick.Flags == Command.Flags ||
               (C.HangSeconds == 0 && Box.passes(checkFor(Quick), Files));
  return checkFor(Works ? Quick : Command);
}

void CrashCase::minimizeFlags() {
  // Most of a long command is noise, so runs of flags go first.
  for (size_t Length = Command.Flags.size(); Length; Length /= 2)
    for (size_t Start = 0; Start < Command.Flags.size();) {
      CompileCommand Fewer = Command;
      auto First = Fewer.Flags.begin() + ptrdiff_t(Start);
      Fewer.Flags.erase(
          First,
          First + ptrdiff_t(std::min(Length, Fewer.Flags.size() - Start)));
      if (!adoptIfItShows(Fewer))
        Start += Length;
    }
}
