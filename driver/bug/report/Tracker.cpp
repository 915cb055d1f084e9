#include "driver/bug/report/Tracker.h"
#include "driver/input/Compilers.h"
#include "runtime/recipe/Signature.h"
#include "runtime/recipe/Stack.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/Regex.h"
#include "llvm/TargetParser/Triple.h"
#include <set>

using namespace llvm;
using namespace pma;
using builtin::Expect;

namespace {

/// What is known of the failing compiler's other versions.
struct History {
  explicit History(const Finding &F) : Failing{F.Compiler.Number} {
    for (const Opinion &Other : F.Others)
      if (!Other.Number.empty() && Other.Result == Opinion::Fails)
        Failing.insert(Other.Number);
      else if (!Other.Number.empty() &&
               (Other.Result == Opinion::Works ||
                Other.Result == Opinion::RightlyRejects))
        Working.insert(Other.Number);
    if (auto Same = Working.lower_bound(F.Compiler.Number);
        Same != Working.begin())
      LastGood = *--Same;
    if (auto Later = Working.upper_bound(*Failing.rbegin());
        Later != Working.end())
      Fixed = *Later;
  }

  std::set<VersionTuple> Working, Failing;
  /// The nearest that work, before the user's version and after all that fail.
  VersionTuple LastGood, Fixed;
};

} // namespace

static std::string listOf(const std::set<VersionTuple> &Versions) {
  return join(map_range(Versions, std::mem_fn(&VersionTuple::getAsString)),
              ", ");
}

std::string pma::describeVersions(const Finding &F) {
  if (F.Compiler.Number.empty())
    return "";
  const History H(F);
  std::string Text = "Known to fail: " + listOf(H.Failing) + "\n";
  if (!H.Working.empty())
    Text += "Known to work: " + listOf(H.Working) + "\n";
  Text +=
      H.LastGood.empty()
          ? "Regression: not known, since no older version is known to work\n"
          : "Regression: yes, after " + H.LastGood.getAsString() + "\n";
  if (!H.Fixed.empty())
    Text += "It may be fixed: " + H.Fixed.getAsString() + " does not show it\n";
  return Text;
}

/// Such as `[11/12 Regression] `.
static std::string regressionTag(const Finding &F) {
  const History H(F);
  Words Majors;
  for (const VersionTuple &Version : H.Failing)
    if (std::string Major = utostr(Version.getMajor());
        Version > H.LastGood && !is_contained(Majors, Major))
      Majors.push_back(Major);
  return H.LastGood.empty() ? "" : "[" + join(Majors, "/") + " Regression] ";
}

/// As LLVM spells it.
static std::string backEndOf(StringRef Target) {
  StringRef Prefix = Triple::getArchTypePrefix(Triple(Target).getArch());
  return StringSwitch<std::string>(Prefix)
      .Case("", "CodeGen")
      .Case("aarch64", "AArch64")
      .Case("amdgcn", "AMDGPU")
      .Case("hexagon", "Hexagon")
      .Case("lanai", "Lanai")
      .Case("loongarch", "LoongArch")
      .Case("mips", "Mips")
      .Case("nvvm", "NVPTX")
      .Case("ppc", "PowerPC")
      .Case("s390", "SystemZ")
      .Case("sparc", "Sparc")
      .Case("wasm", "WebAssembly")
      .Default(Prefix.upper());
}

/// The guilty pass, or if that has only a description, the back end.
static std::string componentTag(const Finding &F) {
  StringRef Pass = F.Guilty.Name;
  if (Pass.empty())
    return "[clang] ";
  if (Pass.contains(' '))
    return "[" + backEndOf(F.Compiler.Target) + "] ";
  Pass.consume_back("Pass");
  return "[" + Pass.str() + "] ";
}

static std::string crashOf(const Finding &F, bool IsClang) {
  StringRef First = F.Symptom.Texts.empty() ? StringRef() : F.Symptom.Texts[0];
  const std::string InPass =
      F.Guilty.Name.empty() ? "" : " in " + F.Guilty.Name;
  if (!IsClang && First.consume_front("internal compiler error: "))
    return First.starts_with("in ") ? "ICE " + First.str()
                                    : "ICE" + InPass + ": " + First.str();
  if (First.empty() || First.starts_with("Running pass") ||
      First.starts_with("PLEASE"))
    return (IsClang ? "Crash" : "ICE") + InPass;
  Signature Telling = F.Symptom.Texts;
  erase_if(Telling,
           [](StringRef Piece) { return Piece.ends_with("bug report"); });
  std::string Message = describeSignature(Telling, " ");
  if (!IsClang)
    return "ICE: " + Message;
  if (First.contains(' ')) {
    StringRef Rest = Message;
    Rest.consume_front("error in backend: ");
    return Rest.trim(" *").str();
  }
  return "Crash in " + plainName(First);
}

std::string pma::trackerTitle(const Finding &F) {
  static const Regex Telling("^-(O|f|m[^l]|std=|W[^lp])");
  constexpr size_t MostFlags = 4, LongestSymptom = 120;
  const bool IsClang = isClang(F.Command.program());
  std::string Symptom =
      F.isWrongCode() ? (IsClang ? "Wrong code" : "wrong code")
      : F.Symptom.Wants == Expect::Hangs
          ? (IsClang ? "Compilation does not end" : "compile-time hog")
      : F.Symptom.Wants == Expect::Prints ? "\"" + F.Match + "\""
                                          : crashOf(F, IsClang);
  Symptom =
      StringRef(Symptom).split('\n').first.take_front(LongestSymptom).str();
  if (F.isWrongCode() && !IsClang && !F.Guilty.Name.empty())
    Symptom += " from " + F.Guilty.Name;
  Words Flags = F.Command.flagWords();
  erase_if(Flags, [](StringRef Flag) { return !Telling.match(Flag); });
  if (!Flags.empty() && Flags.size() <= MostFlags)
    Symptom += " with " + join(Flags, " ");
  if (!F.Compiler.Target.empty() && (F.isWrongCode() || !F.Guilty.Name.empty()))
    Symptom += " on " + StringRef(F.Compiler.Target).split('-').first.str();
  return (IsClang ? componentTag(F) : regressionTag(F)) + Symptom;
}

Words pma::trackerKeywords(const Finding &F) {
  const bool IsClang = isClang(F.Command.program());
  auto Either = [&](const char *OfClang, const char *OfGCC) {
    return IsClang ? OfClang : OfGCC;
  };
  const bool IsInvalid =
      any_of(F.Others,
             [](const Opinion &Other) {
               return Other.Result == Opinion::RightlyRejects;
             }) &&
      none_of(F.Others, [](const Opinion &Other) {
        return Other.Result == Opinion::Works;
      });
  Words Keywords;
  if (F.isWrongCode())
    Keywords = {Either("miscompilation", "wrong-code")};
  else if (F.Symptom.Wants == Expect::Hangs)
    Keywords = {Either("hang", "compile-time-hog")};
  else if (F.Symptom.Wants == Expect::Prints)
    Keywords = {Either("clang:diagnostics", "diagnostic")};
  else if (F.Validator)
    Keywords = {Either("crash-on-valid", "ice-on-valid-code")};
  else if (IsInvalid)
    Keywords = {Either("crash-on-invalid", "ice-on-invalid-code")};
  if (!History(F).LastGood.empty())
    Keywords.emplace_back(Either("regression", "needs-bisection"));
  return Keywords;
}
