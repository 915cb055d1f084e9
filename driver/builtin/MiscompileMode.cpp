//===- MiscompileMode.cpp - pma-reduce --miscompile -----------------------===//

#include "driver/builtin/BugFolder.h"
#include "driver/builtin/Builds.h"
#include "driver/builtin/Compilers.h"
#include "driver/builtin/Modes.h"
#include "driver/builtin/Profiler.h"
#include "driver/input/LocalHeaders.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

namespace {

class ProfiledTest final : public BuiltinTest {
public:
  ProfiledTest(Recipe What, Words Paths, std::string Script, PassSet Passes)
      : BuiltinTest(std::move(What), std::move(Paths)),
        Script(std::move(Script)), Passes(Passes) {}
  std::unique_ptr<FrontEnd> refine(std::unique_ptr<FrontEnd> Parser) override {
    return makeProfiler(std::move(Parser), Paths, Script, Passes);
  }

private:
  std::string Script;
  PassSet Passes;
};

class Miscompile {
public:
  Miscompile(const Config &C, const BugFolder &Folder, CompileCommand Good,
             CompileCommand Bad)
      : C(C), Folder(Folder), Good(std::move(Good)), Bad(std::move(Bad)),
        All(C, Folder.names()) {}

  Error run(BugFiles *Result) {
    for (auto Step : {&Miscompile::load, &Miscompile::compare,
                      &Miscompile::guard, &Miscompile::reduce})
      if (Error Err = All.Box.explain((this->*Step)()))
        return Err;
    if (interruptingSignal())
      return Error::success();
    Finding F = finding();
    if (Error Err = All.Box.explain())
      return Err;
    if (Result)
      *Result = {Folder.names(), All.files()};
    return Folder.writeReport(F, All.files());
  }

private:
  Error load();
  Expected<bool> preprocess(const Words &Sources);
  bool suitsBothFamilies();
  Error compare();
  Error guard();
  Error reduce();
  Finding finding();

  void add(Check Next, double Seconds) {
    All.What.Checks.push_back(std::move(Next));
    Costs.push_back(C.Search.Deterministic ? 1 : Seconds);
  }

  const Config &C;
  const BugFolder &Folder;
  CompileCommand Good, Bad;
  Builds All;
  Behaviour Right;
  std::vector<double> Costs;
};

} // namespace

static Words includeFolders(const CompileCommand &Command) {
  Words Folders;
  for (const Words &Flag : Command.Flags)
    if (StringRef(Flag.front()).starts_with("-I"))
      Folders.push_back(Flag.size() > 1 ? Flag.back() : Flag.front().substr(2));
  return Folders;
}

/// Only those sources that need headers of the user's. Returns whether any did.
Expected<bool> Miscompile::preprocess(const Words &Sources) {
  static const Regex LocalInclude("^[ \t]*#[ \t]*include[ \t]*\"",
                                  Regex::Newline);
  Sandbox Outside({}, C.Search.Timeout);
  Program Files;
  bool Any = false;
  for (const std::string &Source : Sources) {
    std::string Text;
    if (Error Err = readFile(Source).moveInto(Text))
      return Err;
    if (!includeFolders(Good).empty() || LocalInclude.match(Text)) {
      TestRun Run = Outside.run(
          CompileCommand{
              Good.Compiler, Good.Flags, {"-w", "-E", "-P"}, {Source}}
              .words(),
          {});
      if (!Run.passed())
        return Outside.explain(failure("--good cannot preprocess '" + Source +
                                       "': " + describeRun(Run)));
      Text = Run.Output;
      Any = true;
    }
    Files.addFile(Text);
  }
  All.setFiles(std::move(Files));
  return Any;
}

/// System headers adapt to the compiler that preprocesses them, and the guards
/// use both GCC and Clang.
bool Miscompile::suitsBothFamilies() {
  CompileCommand Other{{}, {}, {"-w", "-fsyntax-only"}, Good.Sources};
  copy_if(Good.Flags, std::back_inserter(Other.Flags), [](const Words &Flag) {
    return StringRef(Flag.front()).starts_with("-std=");
  });
  Words Scripts;
  for (const std::string &Compiler : installedCompilers(Good.isCXX()))
    if (isClang(Compiler) != isClang(Good.program())) {
      Other.Compiler = {Compiler};
      Scripts.push_back(scriptFor(Other.words()));
    }
  return all_of(All.Box.runAll(Scripts, All.files()),
                std::mem_fn(&TestRun::passed));
}

Error Miscompile::load() {
  const Words Sources = std::exchange(Good.Sources, Folder.names());
  Bad.Sources = Good.Sources;
  Expected<bool> HasHeaders = preprocess(Sources);
  if (!HasHeaders || !*HasHeaders || suitsBothFamilies())
    return HasHeaders.takeError();
  Program Joined;
  for (const std::string &Source : Sources) {
    Expected<std::string> Text = withLocalHeaders(Source, includeFolders(Good));
    if (!Text)
      return Text.takeError();
    Joined.addFile(*Text);
  }
  All.setFiles(std::move(Joined));
  return Error::success();
}

Error Miscompile::compare() {
  constexpr double FirstSeconds = 30, LeastSeconds = 0.5, Slack = 10;
  All.What.Helpers = behaviourHelpers(Good, FirstSeconds);
  Behaviour Again;
  std::tie(Right, Again) = All.twice(Good);
  if (Right.Status.value_or(HangStatus) >= HangStatus)
    return failure("the good build fails: " + Right.describe() + "\n" +
                   StringRef(Right.Log).rtrim());
  if (!Again.agrees(Right))
    return failure("the good build does not repeat itself. At first " +
                   Right.describe() + "\nand then " + Again.describe());
  All.What.Helpers =
      behaviourHelpers(Good, std::max(LeastSeconds, Slack * Right.RunSeconds));

  const Behaviour &Actual = All.of(Bad);
  if (!Actual.Status)
    return failure("the bad command does not compile the program; use --crash "
                   "if it crashes:\n" +
                   StringRef(Actual.Log).rtrim());
  if (Actual.agrees(Right))
    return failure("the two builds agree: in both, " + Right.describe());
  add(differenceCheck(Bad, Actual.Status == Right.Status ? std::nullopt
                                                         : Actual.Status),
      Actual.Seconds);
  return Error::success();
}

Error Miscompile::guard() {
  Expected<std::vector<Guard>> Guards = findGuards(All, Good, Bad, Right);
  if (!Guards)
    return Guards.takeError();
  for (const Guard &Next : *Guards)
    add(Next.What, Next.Seconds);
  return Error::success();
}

Error Miscompile::reduce() {
  ProfiledTest Test(All.What, Folder.names(),
                    All.What.scriptWith(buildAndRun("probed", Good)),
                    C.Search.Passes);
  Test.Costs = Costs;
  Test.WantsValidCode = true;
  Expected<Program> Files = Folder.reduce(All.files(), Test);
  if (!Files)
    return Files.takeError();
  All.setFiles(std::move(*Files));
  return Error::success();
}

Finding Miscompile::finding() {
  std::vector<CompileCommand> Commands{Good, Bad};
  for (const std::string &Compiler : installedCompilers(Bad.isCXX()))
    if (!isSameProgram(Compiler, Bad.program()))
      Commands.push_back({{Compiler}, Bad.Flags, {}, Bad.Sources});
  All.prepare(Commands);
  Right = All.of(Good);
  const Behaviour &Actual = All.of(Bad);
  Finding F{.Title = formatv("{0} miscompiles {1}",
                             isClang(Bad.program()) ? "Clang" : "GCC",
                             Bad.isCXX() ? "C++" : "C"),
            .Command = Bad};
  F.Version =
      All.Box.run(Words{Bad.program().str(), "--version"}, All.files()).Output;
  F.Evidence = {{"Actual", Actual.describe()},
                {"Expected", quoteAll(Good.words()) + "\n" + Right.describe()}};
  F.Evidence.emplace_back(
      "Checked", join(map_range(drop_begin(All.What.Checks),
                                [](const Check &Next) { return Next.Comment; }),
                      "\n"));
  for (const CompileCommand &Other : ArrayRef(Commands).drop_front(2)) {
    const Behaviour &B = All.of(Other);
    F.Others.emplace_back(Other.program(),
                          !B.Status         ? "rejects the code or the flags"
                          : B.agrees(Right) ? "correct"
                                            : "**shows the bug**");
  }
  std::string Escaped;
  for (char Byte : Right.Output)
    raw_string_ostream(Escaped)
        << (isPrint(Byte) && Byte != '\\' ? format("%c", Byte)
                                          : format("\\0%03hho", Byte));
  F.RunLines = {litCommand(Bad, "-o '%t'"),
                formatv("timeout 10 '%t' >'%t'.out; test $? -eq {0}",
                        Right.Status.value_or(0)),
                "printf %%b " + litQuote(Escaped) + " | cmp - '%t'.out"};
  F.Directives = {
      "dg-do run",
      "dg-output " +
          tclQuote("^" +
                   Regex::escape(StringRef(Right.Output).split('\n').first))};
  if (Right.Status != 0)
    F.Directives.emplace_back("dg-shouldfail \"it exits with a status\"");
  return F;
}

Error pma::reduceMiscompile(const Config &C, BugFiles *Result) {
  auto Read = [&](StringRef Command) {
    Words Line = splitWords(Command);
    if (!Line.empty())
      for (const std::string &File : C.Files)
        Line.push_back(StringRef(File).starts_with("-") ? "./" + File : File);
    return readCommand(Line);
  };
  CompileCommand Good, Bad;
  if (Error Err = Read(*C.Good).moveInto(Good))
    return Err;
  if (Error Err = Read(*C.Bad).moveInto(Bad))
    return Err;
  if (Good.Sources.size() != C.Files.size() || Bad.Sources != Good.Sources)
    return failure("give C or C++ sources as FILEs, and leave them out of "
                   "--good and --bad");
  Expected<BugFolder> Folder = BugFolder::open(C, Good.Sources);
  if (!Folder)
    return Folder.takeError();
  return Miscompile(C, *Folder, std::move(Good), std::move(Bad)).run(Result);
}
