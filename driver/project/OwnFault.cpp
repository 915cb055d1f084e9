#include "driver/project/OwnFault.h"
#include "driver/input/Compilers.h"
#include "driver/input/PortableFlags.h"
#include "driver/output/Console.h"
#include "driver/support/Files.h"
#include "driver/test/AliasingReports.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Paths.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"
#include <fcntl.h>

using namespace llvm;
using namespace pma;

static Toolchain sanitizing(Toolchain By, StringRef Kinds) {
  // A shared library finds the sanitizers' runtime only when it is loaded.
  By = By.with(
      {"-O0", "-g", "-fno-lto", "-fsanitize=" + Kinds.str(), "-Wl,-z,undefs"});
  // Unless both are static, GCC's sanitizers do not both write to the log.
  if (!isClang(By.program()))
    By = By.with({"-static-libasan", "-static-libubsan"});
  By.Instruments = true;
  return By;
}

/// What the sanitizers \p Kinds report as the check runs on \p M. Nothing, if
/// they cannot tell.
static std::optional<std::string> logOf(Project &P, const Mix &M,
                                        StringRef Kinds) {
  constexpr double Slowdown = 5;
  const std::string Folder = P.Shop.Work.traces();
  Words Settings;
  for (const char *Name : {"ASAN", "UBSAN", "MSAN"})
    Settings.push_back(formatv("{0}_OPTIONS=log_path=\"{1}/"
                               "log\":detect_leaks=0:detect_odr_violation=0:"
                               "allow_addr2line=1:allocator_may_return_null=1:"
                               "verify_asan_link_order=0",
                               Name, Folder));
  const std::string Answer =
      P.Shop.recall(encoded(M, Settings), [&]() -> std::string {
        P.Shop.showProgress("checking under -fsanitize=" + Kinds);
        P.Shop.goesOn(emptyFolder(Folder));
        const Project::Verdict::Kind Result = P.run(M, {Settings, Slowdown}).Is;
        std::string Log;
        for (const std::string &File :
             expectedToOptional(entriesOf(Folder)).value_or(Words()))
          Log += expectedToOptional(readFile(File)).value_or("");
        return Result == Project::Verdict::Passes || !Log.empty() ? "\n" + Log
                                                                  : "";
      });
  return Answer.empty() ? std::nullopt : std::optional(Answer);
}

static std::nullopt_t leaveOut(Project &P, StringRef Kinds) {
  if (P.Shop.goesOn())
    Console().notice("not checking the project with -fsanitize=" + Kinds +
                     ": it does not build or run with that");
  return std::nullopt;
}

/// The log from the first of \p Compilers whose sanitizers can tell.
static std::optional<std::string>
logUnder(Project &P, ArrayRef<Toolchain> Compilers, StringRef Kinds) {
  for (const Toolchain &By : Compilers)
    if (std::optional<std::string> Log =
            logOf(P, Mix::of(sanitizing(By, Kinds)), Kinds)) {
      if (&By != Compilers.begin())
        Console().notice("the good compiler's sanitizers cannot check the "
                         "project, so those of " +
                         By.program() + " did");
      return Log;
    }
  return leaveOut(P, Kinds);
}

// The type sanitizer writes no log file, and repeats each report without end.
constexpr const char *LogOfTypeSanitizer = R"(
int open_file(const char *, int, ...) __asm__("open");
long write_file(int, const void *, unsigned long) __asm__("write");
void leave(int) __asm__("_Exit");
void on_print(const char *) __asm__("__sanitizer_on_print");
void on_print(const char *text) {{
  static long file, bytes;
  if (!file)
    file = open_file("{0}/log", {1}, 0600);
  if ((bytes += write_file(file, text, __builtin_strlen(text))) > 1 << 20)
    leave(1);
}
)";

/// The type sanitizer follows the types of all memory, but checks only the
/// accesses of the guilty code.
static std::optional<std::string>
logOfAliasing(Project &P, const GuiltyCode &Guilty, const Toolchain &Clang) {
  std::string Folder, Ignored, Hook;
  raw_string_ostream(Folder).write_escaped(P.Shop.Work.traces());
  P.Shop.goesOn(P.Shop.Work.storeText("src:*\n", ".txt").moveInto(Ignored));
  P.Shop.goesOn(P.Shop.Work
                    .storeText(formatv(LogOfTypeSanitizer, Folder,
                                       O_WRONLY | O_CREAT | O_APPEND)
                                   .str(),
                               ".c")
                    .moveInto(Hook));
  const Toolchain Checking = sanitizing(Clang, "type");
  Mix M = Mix::of(Checking.with({"-fsanitize-ignorelist=" + Ignored}));
  M.Linker = M.Linker.with({Hook});
  const std::vector<GuiltyCode::Function> Checked = Guilty.withCallees();
  for (auto [InSource, S] : enumerate(Guilty.Sources)) {
    std::vector<Edit> Edits;
    for (auto [Place, Function] : enumerate(S.Functions))
      if (!Checked.empty() &&
          !is_contained(Checked, GuiltyCode::Function{InSource, Place}))
        Edits.push_back({Function.Deoptimizing.front().Range,
                         "__attribute__((no_sanitize(\"type\"))) "});
    M.choose(S.Compile, treatmentWith(P, S, Edits, Checking));
  }
  std::optional<std::string> Log = logOf(P, M, "type");
  return Log ? Log : leaveOut(P, "type");
}

/// The project's name for the file that a sanitizer calls \p Path, if it is one
/// of the project's. A relative path starts in the folder of some compile.
static std::string fileInProject(const Project &P, StringRef Path) {
  for (const Call &Compile : P.compiles())
    if (const std::string Name = P.nameOf(Path, Compile.Folder);
        !sys::path::is_absolute(Name) &&
        sys::fs::exists(absolutePath(Name, P.Shop.Work.built())))
      return Name;
  return "";
}

static std::vector<Fault> faultsIn(const Project &P, StringRef Log) {
  static const Regex OfExpression(
      "^(.*[^0-9:]):([0-9]+)(:[0-9]+)?: runtime error: (.*)"),
      OfMemory("(ERROR|WARNING): ((Address|Memory|Type)Sanitizer): "
               "([-a-zA-Z]+( [-a-z]+-[-a-z]+)?)"),
      Frame("^ *#[0-9]+ 0x[0-9a-f]+ .* ([^ :]+):([0-9]+)");
  std::vector<Fault> Faults;
  SmallVector<StringRef, 6> Parts;
  auto Locate = [&](Fault &F) {
    F.File = fileInProject(P, Parts[1]);
    to_integer(Parts[2], F.Line);
  };
  for (StringRef Line : split(Log, '\n'))
    if (OfExpression.match(Line, &Parts))
      Locate(
          Faults.emplace_back(Fault{.Sanitizer = "UndefinedBehaviorSanitizer",
                                    .Message = Parts[4].str()}));
    else if (OfMemory.match(Line, &Parts))
      Faults.push_back({.Sanitizer = Parts[2].str(),
                        .Message = Parts[4].str(),
                        .IsOfMemory = Parts[3] != "Type"});
    else if (!Faults.empty() &&
             (Line.starts_with("READ of") || Line.starts_with("WRITE of")))
      Faults.back().Message +=
          ": " + Regex(" at 0x[0-9a-f]+( thread T[0-9]+)?").sub("", Line);
    else if (!Faults.empty() && Faults.back().File.empty() &&
             Frame.match(Line, &Parts))
      Locate(Faults.back());
  return Faults;
}

static Error blame(const Twine &Evidence) {
  return failure(
      "this is probably the project's own bug, and none of the compiler's:\n" +
      Evidence);
}

static std::string describeFault(const Fault &F) {
  return formatv("{0}:{1}: {2} (found by {3})", F.File, F.Line, F.Message,
                 F.Sanitizer);
}

/// The newest installed Clang, with the portable flags of the good compiler.
static std::optional<Toolchain> newestClang(const Project &P) {
  const Words Installed = installedCompilers(/*ForCXX=*/false);
  const auto Newest = find_if(Installed, isClang);
  std::optional<Toolchain> Clang =
      Newest == Installed.end()
          ? std::nullopt
          : expectedToOptional(Toolchain::read("", quote(*Newest)));
  if (Clang) {
    Clang->IsForeign = true;
    copy_if(P.Good.Flags, std::back_inserter(Clang->Flags), [](StringRef Flag) {
      return Flag.starts_with("-") && isPortableFlag(Flag);
    });
    append_range(Clang->Flags, Words{"-w", "-fPIC"});
  }
  return Clang;
}

/// The memory sanitizer takes all that another library writes for garbage.
static bool isSelfContained(const Project &P) {
  return none_of(P.compiles(), std::mem_fn(&Call::isCXX)) &&
         all_of(P.libraries(), [](StringRef Flag) {
           return is_contained({"-lc", "-lm", "-ldl", "-lrt", "-lpthread"},
                               Flag);
         });
}

Expected<std::vector<Fault>> pma::runSanitizers(Project &P) {
  // Not every GCC has its sanitizers as static libraries.
  const std::optional<Toolchain> Clang = newestClang(P);
  std::vector<Toolchain> Compilers{P.Good};
  if (Clang && !isClang(P.Good.program()))
    Compilers.push_back(*Clang);
  std::vector<Fault> Faults =
      faultsIn(P, logUnder(P, Compilers, "address,undefined").value_or(""));
  if (Clang && isSelfContained(P) &&
      none_of(Faults, std::mem_fn(&Fault::IsOfMemory)))
    append_range(Faults,
                 faultsIn(P, logUnder(P, *Clang, "memory").value_or("")));
  erase_if(Faults, [](const Fault &F) { return F.File.empty(); });
  if (Error Err = P.Shop.takeError())
    return Err;
  for (const Fault &F : Faults)
    if (F.IsOfMemory)
      return blame(describeFault(F));
  return Faults;
}

static bool isInGuiltyCode(const Project &P, const GuiltyCode &Guilty,
                           const Fault &F) {
  auto Holds = [&](const Definition &D) {
    return D.File == F.File && D.FirstLine <= F.Line && F.Line <= D.LastLine;
  };
  if (!Guilty.Functions.empty())
    return any_of(Guilty.withCallees(), [&](GuiltyCode::Function Each) {
      return Holds(Guilty[Each]);
    });
  return any_of(Guilty.Sources, [&](const Source &S) {
    return P.nameOf(S.Compile) == F.File || any_of(S.Functions, Holds);
  });
}

Error pma::judgeCulprits(Project &P, const GuiltyCode &Guilty,
                         std::vector<Fault> Faults) {
  std::string Hints;
  auto Hides = [&](const std::string &Flag) {
    const bool Passes = P.passes(Guilty.mix(P, {Flag}));
    if (Passes)
      Hints += "\nnote: " + Flag + " hides the failure";
    return Passes;
  };
  const std::string Place = Guilty.Functions.empty()
                                ? P.nameOf(Guilty.Sources.front().Compile)
                                : Guilty.describe(Guilty.Functions.front());
  // A compiler's bug may also hide behind these two, so a sanitizer must agree.
  Hides("-fwrapv");
  std::string Suspicion;
  if (Hides("-fno-strict-aliasing")) {
    const std::optional<Toolchain> Clang = newestClang(P);
    const std::optional<std::string> Log =
        Clang ? logOfAliasing(P, Guilty, *Clang) : std::nullopt;
    if (!Log)
      Suspicion =
          " seems to break the rules of aliasing; no type sanitizer could look";
    for (const Fault &F : faultsIn(P, Log.value_or("")))
      if (any_of(aliasingReports(), [&](StringRef Text) {
            return StringRef(F.Message).contains(Text);
          }))
        Faults.push_back(F);
  }
  const bool IsFast = any_of(
      flagsOf(Guilty.Sources.front().Compile, {P.Bad}), [](const Words &Flag) {
        return is_contained({"-ffast-math", "-Ofast"}, Flag.front());
      });
  if (Hides(IsFast ? "-fno-fast-math" : "-ffp-contract=off"))
    Suspicion = " gives results that depend on rounding, which these flags "
                "leave to the compiler";
  if (Error Err = P.Shop.takeError())
    return Err;
  for (const Fault &F : Faults)
    if (isInGuiltyCode(P, Guilty, F))
      return blame(describeFault(F) + Hints);
  if (!Suspicion.empty())
    return blame(Place + Suspicion + Hints);
  if (!Faults.empty())
    Console().notice("going on, although there is undefined behaviour outside "
                     "the guilty code:\n" +
                     describeFault(Faults.front()));
  return Error::success();
}
