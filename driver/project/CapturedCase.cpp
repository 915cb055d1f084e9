#include "driver/project/CapturedCase.h"
#include "driver/input/OwnCode.h"
#include "driver/input/PortableFlags.h"
#include "driver/project/Tracing.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

namespace {

/// Turns the parts of one captured call into a case that shows the bug.
class Assembler {
public:
  Assembler(Project &P, const GuiltyCode &Guilty, const TracedCall &Traced,
            Capture Parts)
      : P(P), Guilty(Guilty), Traced(Traced), Parts(std::move(Parts)) {}

  /// Tries the plainest form first. If none shows the bug, \p Obstacle says
  /// why.
  std::optional<CapturedCase> assemble(std::string &Obstacle) {
    for (Form Next : {Form::Plain, Form::AsBisected, Form::WithAllFlags}) {
      Shape = Next;
      std::vector<TestRun> Runs = observe(caseWith(Parts.Effects));
      // Only the members of the library's classes can still be private.
      if (!Runs[0].Seen.Run && Traced.Sources.front().Compile.isCXX() &&
          !std::exchange(IgnoresAccess, true))
        Runs = observe(caseWith(Parts.Effects));
      const Observation &Right = Runs[0].Seen, &Wrong = Runs[1].Seen;
      if (Right.Run != Ending() || !Wrong.Run) {
        const Observation &Broken = Right.Run != Ending() ? Right : Wrong;
        Obstacle =
            "the captured program " +
            (Broken.Run
                 ? "fails even in the good build: " +
                       describe(*Broken.Run, Broken.Log)
                 : "does not compile:\n" +
                       StringRef(Broken.Log).take_front(1500).rtrim().str());
        continue;
      }
      Obstacle = "the bug does not show when the call is made on its own";
      for (const std::vector<Effect> &Shown : choicesOfEffects(Right, Wrong))
        if (CapturedCase Case = caseWith(Shown); differ(observe(Case)))
          return Case;
    }
    return std::nullopt;
  }

private:
  enum class Form : uint8_t {
    /// The code is as it was written, and has only the flags that say what it
    /// means.
    Plain,
    /// Only the guilty functions are optimized.
    AsBisected,
    WithAllFlags
  };

  static bool differ(const std::vector<TestRun> &Runs) {
    return Runs[0].Seen.Run == Ending() && Runs[1].Seen.Run &&
           !Runs[1].Seen.behavesLike(Runs[0].Seen);
  }

  /// One wrong number is enough to print. It must be one that the good build
  /// has right, since a copy of an unset variable differs too.
  std::vector<std::vector<Effect>>
  choicesOfEffects(const Observation &Right, const Observation &Wrong) const {
    constexpr size_t MostSingles = 3;
    if (Wrong.behavesLike(Right))
      return {};
    // What the call prints itself comes before the lines of the effects.
    auto LastLines = [&](StringRef Output) {
      auto Lines =
          to_vector(split(Output.drop_back(Output.ends_with("\n")), '\n'));
      Lines.insert(Lines.begin(), Parts.Effects.size(), "");
      return to_vector(ArrayRef(Lines).take_back(Parts.Effects.size()));
    };
    std::vector<std::vector<Effect>> Choices;
    std::vector<Effect> Faithful;
    for (auto [E, Good, Bad] :
         zip(Parts.Effects, LastLines(Right.Output), LastLines(Wrong.Output))) {
      if (!E.Traced.empty() && !Good.ends_with(E.Traced))
        continue;
      Faithful.push_back(E);
      if (Good != Bad && Wrong.Run == Right.Run && Choices.size() < MostSingles)
        Choices.push_back({E});
    }
    // The bad build may die in the call, or the call may print what is wrong.
    Choices.emplace_back();
    Choices.push_back(Faithful);
    return Choices;
  }

  std::string mainWith(ArrayRef<Effect> Shown) const {
    std::string Declarations, Body = Parts.Call;
    for (auto [Place, E] : enumerate(Shown)) {
      Declarations +=
          E.File ? formatv("void show{0}(void);\n", Place).str() : "";
      Body +=
          (E.File ? formatv("show{0}();", Place).str() : E.Statement) + "\n";
    }
    // Code that never runs still refers to the rest of the project.
    for (const std::string &Symbol : Traced.Missing)
      Declarations += "__asm__(\".comm " + Symbol + ", 8\");\n";
    return Declarations +
           (Shape == Form::Plain ? "" : unoptimizedAttribute(P).str() + " ") +
           "int main(void) {\n" + Body + Parts.Ending + "}\n";
  }

  std::string textOf(size_t File, ArrayRef<Effect> Shown) const {
    const Source &S = Traced.Sources[File];
    std::vector<Edit> Edits = Parts.Edits[File];
    for (auto [InSource, Other] : enumerate(Guilty.Sources))
      if (Shape != Form::Plain && Other.Compile.key() == S.Compile.key())
        append_range(Edits, Guilty.deoptimizingOthers(InSource));
    std::string Text = withoutLineMarkers(S.edited(Edits));
    for (auto [Place, E] : enumerate(Shown))
      if (File && E.File == File)
        Text += formatv("void show{0}(void) {{ {1} }\n", Place, E.Statement);
    return File ? Text : Text + mainWith(Shown);
  }

  /// Whether \p Flag names a folder that will go with the private copy.
  bool leadsIntoProject(const Words &Flag) const {
    StringRef Folder = Flag.back();
    Folder.consume_front("-isystem");
    return Flag.front().starts_with("-isystem") &&
           (!Folder.starts_with("/") || P.Shop.Work.holds(Folder));
  }

  Words commandOf(const Toolchain &Side) const {
    static const Regex NeverMatters(
        "^-(W[^a]|w$|g|pedantic|x|f(no-)?diagnostics|f[a-z]*-prefix-map|pipe)"),
        OfCode("^-(O|flto)");
    const Call &Compile = Traced.Sources.front().Compile;
    const bool HasLevel = any_of(
        Side.Flags, [](StringRef Flag) { return Flag.starts_with("-O"); });
    Words Command = Side.driverFor(Compile);
    Toolchain Bare = Side;
    Bare.Flags.clear();
    for (const Words &Flag : flagsOf(Compile, {Bare, "text"}))
      if (const StringRef Name = Flag.front();
          !NeverMatters.match(Name) && !(HasLevel && Name.starts_with("-O")) &&
          !leadsIntoProject(Flag) &&
          (Shape == Form::WithAllFlags || isPortableFlag(Name) ||
           OfCode.match(Name)))
        append_range(Command, Flag);
    append_range(Command, Side.Flags);
    if (IgnoresAccess)
      Command.emplace_back("-fno-access-control");
    append_range(Command, P.libraries());
    return Command;
  }

  CapturedCase caseWith(ArrayRef<Effect> Shown) const {
    CapturedCase Case{.Good = commandOf(P.GoodAsGiven),
                      .Bad = commandOf(P.Bad)};
    for (auto [File, S] : enumerate(Traced.Sources)) {
      Case.Names.push_back(formatv("captured{0}{1}",
                                   File ? "-" + std::to_string(File + 1) : "",
                                   S.extension()));
      Case.Texts.push_back(textOf(File, Shown));
    }
    return Case;
  }

  /// The runs of the good build and of the bad.
  std::vector<TestRun> observe(const CapturedCase &Case) {
    constexpr double Seconds = 10;
    Program Files;
    for (auto [Name, Text] : zip(Case.Names, Case.Texts)) {
      Files.addFile(Text);
      // With --save-temps, the last attempt shows why none has worked.
      P.Shop.goesOn(writeFile(P.Shop.Work.Path + "/" + Name, Text));
    }
    std::vector<Build> Builds;
    for (const Words &Side : {Case.Good, Case.Bad}) {
      CompileCommand Command = CompileCommand::parse(Side, "/");
      Command.Action = {"-w", "-o", "program"};
      Command.Sources = Case.Names;
      Builds.push_back({.Command = Command.words(),
                        .Name = "program",
                        .RunSeconds = Seconds,
                        .May = P.Shop.options().May});
    }
    return P.Shop.observe(Builds, Files, Case.Names);
  }

  Project &P;
  const GuiltyCode &Guilty;
  const TracedCall &Traced;
  Capture Parts;
  Form Shape = Form::Plain;
  bool IgnoresAccess = false;
};

} // namespace

/// The functions whose call may show the bug: the guilty ones, callers before
/// callees, and then the nearest functions that call those.
static std::vector<GuiltyCode::Function> entriesTo(const GuiltyCode &Guilty) {
  constexpr size_t MostCallers = 3;
  auto Calls = [&](GuiltyCode::Function Caller, GuiltyCode::Function Callee) {
    return Caller != Callee && Caller.InSource == Callee.InSource &&
           is_contained(Guilty[Caller].Callees, Callee.Place);
  };
  std::vector<GuiltyCode::Function> Entries = Guilty.Functions;
  std::stable_partition(
      Entries.begin(), Entries.end(), [&](GuiltyCode::Function F) {
        return none_of(Guilty.Functions, [&](GuiltyCode::Function Other) {
          return Calls(Other, F);
        });
      });
  for (size_t Next = 0; Next < Entries.size(); ++Next)
    for (size_t Place = 0;
         Place < Guilty.Sources[Entries[Next].InSource].Functions.size();
         ++Place)
      if (const GuiltyCode::Function Caller{Entries[Next].InSource, Place};
          Calls(Caller, Entries[Next]) && !is_contained(Entries, Caller) &&
          Entries.size() < Guilty.Functions.size() + MostCallers)
        Entries.push_back(Caller);
  erase_if(Entries,
           [&](GuiltyCode::Function F) { return Guilty[F].Tracing.empty(); });
  return Entries;
}

Expected<CapturedCase> pma::captureCase(Project &P, const GuiltyCode &Guilty) {
  Tracing Tracer(P, Guilty);
  std::string FirstObstacle;
  for (GuiltyCode::Function F : entriesTo(Guilty)) {
    std::vector<uint64_t> Numbers;
    // If the calls of a guilty function cannot be told apart, any may show the
    // bug.
    if (std::optional<uint64_t> Wrong = Tracer.findWrongCall(F))
      Numbers = {*Wrong};
    else if (is_contained(Guilty.Functions, F))
      Numbers = {1, 2, 16};
    for (uint64_t Number : Numbers) {
      std::string Obstacle;
      for (const TracedCall &Traced : Tracer.trace(F, Number, Obstacle)) {
        Capture Parts = captureFrom(P, Traced.Sources, Traced.Path);
        if (!(Obstacle = Parts.Obstacle).empty())
          continue;
        if (std::optional<CapturedCase> Case =
                Assembler(P, Guilty, Traced, std::move(Parts))
                    .assemble(Obstacle)) {
          Case->Origin = Guilty.Findings +
                         formatv("This case was reduced from call {0} of {1}.",
                                 Number, Guilty.describe(F))
                             .str();
          return *Case;
        }
      }
      if (FirstObstacle.empty())
        FirstObstacle = formatv("for call {0} of {1}, {2}", Number,
                                Guilty[F].Name, Obstacle);
    }
  }
  if (Error Err = P.Shop.takeError())
    return Err;
  return failure("no stand-alone case could be captured: " +
                 (FirstObstacle.empty()
                      ? "no guilty function is known that a program could call"
                      : FirstObstacle));
}
