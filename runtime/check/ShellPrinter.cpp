#include "runtime/check/ShellPrinter.h"
#include "runtime/check/ShellHelpers.h"
#include "runtime/recipe/Script.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"
#include <csignal>

using namespace llvm;
using namespace pma;

static std::string expect(StringRef Text, StringRef Otherwise) {
  // To grep, each line would be a pattern of its own.
  if (Text.contains('\n'))
    return formatv(
        "  case $(cat compiler.log) in *{0}*) ;; *) return {1} ;; esac\n",
        quote(Text), Otherwise);
  return formatv("  grep -aqF -e {0} compiler.log || return {1}\n", quote(Text),
                 Otherwise);
}

static std::string callOf(const Build &B) {
  return formatv("run {0:f2} {1} {2} {3} {4} || return\n", B.RunSeconds,
                 B.ReservesMemory ? "unlimited"
                                  : std::to_string(MostMemory >> 10),
                 quote(quoteAll(B.Launcher)), B.Name, quoteAll(B.Command));
}

static std::string defineReference(const Build &Reference) {
  return formatv(R"sh(
# The good build, made once. It must exit by itself.
reference() {{
  if [ -z "$expected" ]; then
    {0}    expected=$ending
  fi
  [ "${{expected% *}" = exit ]
}
expected=
)sh",
                 callOf(Reference));
}

static std::string commandOf(const Build &B) {
  if (!B.IsHelper)
    return quoteAll(B.Command);
  return "\"$helpers\"/" + quote(sys::path::filename(B.Command.front())) + " " +
         quoteAll(ArrayRef(B.Command).drop_front());
}

/// The commands that bound a compiler.
static std::string limitsFor(double CPUSeconds, MemoryLimit Memory) {
  std::string Limits =
      formatv("ulimit -t {0}", unsigned(std::clamp(CPUSeconds, 300.0, 1e9)));
  if (Memory.IsHard)
    Limits += formatv("; ulimit -d {0} 2>/dev/null", Memory.Bytes >> 10);
  return Limits;
}

static std::string testFor(Ending Abnormal) {
  if (Abnormal.How == Ending::TimedOut)
    return R"(  [ "$ending" = hang ])";
  // Shells keep quiet about these.
  if (is_contained({SIGINT, SIGPIPE, SIGTERM}, Abnormal.Code))
    return formatv("  [ $status = {0} ]", 128 + Abnormal.Code);
  return formatv(R"(  [ "$ending" = "signal {0}" ])", Abnormal.Code);
}

/// The arguments with which `grep -F` looks for any of \p Texts.
static std::string patternsOf(const Words &Texts) {
  std::string Patterns;
  for (const std::string &Text : Texts)
    Patterns += " -e " + quote(Text);
  return Patterns;
}

static std::string bodyOfHang(const Check &C, StringRef Limits) {
  if (C.What.MostSeconds == 0)
    return formatv(
        "  ({0}; exec timeout -k 1 {1} {2}) >/dev/null 2>&1 && return 1\n"
        "  [ $? = 124 ] || return 2\n",
        Limits, C.What.Seconds, commandOf(C.What));
  std::string Body = formatv("  least={0:f2}\n", C.What.MostSeconds);
  if (C.Ratio > 0)
    Body += formatv(R"sh(  good=$(cpu_seconds {0} {1}) || return 2
  least=$(awk "BEGIN {{ n = {2:f2} * $good; print (n > $least ? n : $least) }")
)sh",
                    unsigned(C.Reference.MostSeconds) + 1,
                    commandOf(C.Reference), C.Ratio);
  return Body + formatv(R"sh(  spent=$(cpu_seconds $((${{least%.*} + 2)) {0})
  awk "BEGIN {{ exit $spent < $least }"
)sh",
                        commandOf(C.What))
                    .str();
}

/// A shell cannot measure memory, so it finds out what is not enough.
static std::string bodyOfMemoryUse(const Check &C) {
  std::string Body = formatv("  least={0}\n", C.What.MostBytes >> 10);
  if (C.Ratio > 0)
    Body += formatv(R"sh(  share={0}
  until (ulimit -d $share; exec {1}) >/dev/null 2>&1; do
    least=$((share * {2} / 100)) share=$((share * 2))
    [ $share -le {3} ] || return 2
  done
)sh",
                    uint64_t(double(C.What.MostBytes >> 10) / C.Ratio),
                    commandOf(C.Reference), unsigned(100 * C.Ratio),
                    2 * C.Reference.MostBytes >> 10);
  return Body +
         formatv(
             R"sh(  {{ (ulimit -d $least; exec {0}); } >compiler.log 2>&1 && return 1
  grep -aqF{1} compiler.log || return 2
)sh",
             commandOf(C.What),
             patternsOf({std::begin(LackOfMemory), std::end(LackOfMemory)}))
             .str();
}

/// What follows the compile, which has printed its assembly into the log.
static std::string testOfAssembly(const Check &C) {
  return formatv(R"sh(  sed -En {0} {1}.log >{1}.txt
  [ -s {1}.txt ] && {2}grep -aqE -e {3} {1}.txt
)sh",
                 quote(InstructionFilter), C.What.Name,
                 C.Wants == Expect::Omits ? "! " : "", quote(C.Texts.front()));
}

static std::string bodyOf(const Check &C, StringRef Limits) {
  // Compilers write in small pieces, which a file takes far sooner than a pipe.
  std::string Command = commandOf(C.What),
              Compile = formatv("  {{ ({0}; exec {1}); } >", Limits, Command),
              Run = "  reference || return\n  " + callOf(C.What), Body,
              Compare = "cmp -s " + C.Reference.Name + ".out " + C.What.Name +
                        ".out\n";
  switch (C.Wants) {
  case Expect::Compiles:
    return Compile +
           (C.Forbidden.empty() && !C.RefusesErrors ? "/dev/null"
                                                    : C.What.Name + ".log") +
           " 2>&1 || return 2\n";
  case Expect::Crashes:
    Body = Compile + "compiler.log 2>&1 && return 1\n";
    if (C.Texts.empty())
      Body += "  [ $? -ge 128 ] && return 0\n" +
              expect("PLEASE submit a bug report", "2");
    break;
  case Expect::Prints:
    Body = Compile + "compiler.log 2>&1\n  failed=$(($? != 0))\n";
    break;
  case Expect::Hangs:
    return bodyOfHang(C, Limits);
  case Expect::UsesMemory:
    return bodyOfMemoryUse(C);
  case Expect::Emits:
  case Expect::Omits:
    return Compile + C.What.Name + ".log 2>&1 || return 2\n" +
           testOfAssembly(C);
  case Expect::SameBehaviour:
    return Run + R"(  [ "$ending" = "$expected" ] && )" + Compare;
  case Expect::OtherOutput:
    return Run + R"(  [ "$ending" = "$expected" ] && ! )" + Compare;
  case Expect::OtherStatus:
    return Run +
           R"(  [ "${ending% *}" = exit ] && [ "$ending" != "$expected" ])" +
           "\n";
  case Expect::AbnormalEnd:
    return Run + testFor(C.Abnormal) + "\n";
  }
  for (const std::string &Text : C.Texts)
    Body += expect(Text, C.Wants == Expect::Prints ? "$((1 + failed))" : "2");
  return Body;
}

/// The function returns 0 to accept, 1 if the candidate compiled but lacks the
/// property, and 2 if it did not compile.
static std::string functionOf(const Check &C, StringRef Limits) {
  std::string Body = bodyOf(C, Limits);
  if (C.What.IsHelper)
    Body.insert(0, R"(  [ -n "$helpers" ] || { echo "$0: skipping )" + C.Name +
                       R"(, as pma-reduce is not on PATH" >&2; return 0; })"
                       "\n");
  if (!C.Forbidden.empty())
    Body += formatv("  [ $? = 0 ] && ! grep -aqF{0} {1}.log\n",
                    patternsOf(C.Forbidden), C.What.Name);
  if (C.RefusesErrors)
    Body += formatv(
        "  [ $? = 0 ] && ! grep -aE {0} {1}.log | grep -aq{2}\n",
        quote(ErrorLabel), C.What.Name,
        C.AllowedErrors.empty() ? " ." : "vF" + patternsOf(C.AllowedErrors));
  if (C.MostErrors)
    Body +=
        formatv("  [ $? = 0 ] && [ \"$(grep -acE {0} {1}.log)\" -le {2} ]\n",
                quote(ErrorLabel), C.What.Name, C.MostErrors);
  return "\n# " + C.Sentence + "\n" + C.Name + "() {\n" + Body + "}\n";
}

std::string pma::printScript(ArrayRef<Check> Checks, double CPUSeconds,
                             MemoryLimit Memory) {
  // A hang must not be ended by the limit on CPU time.
  for (const Check &C : Checks)
    CPUSeconds = std::max(CPUSeconds, 2 * C.What.Seconds);
  const std::string Limits = limitsFor(CPUSeconds, Memory);
  std::string Definitions, Calls;
  if (any_of(Checks,
             [](const Check &C) { return C.compares() || C.What.IsHelper; }))
    Definitions = findHelpers();
  if (const Check *First = find_if(Checks, std::mem_fn(&Check::compares));
      First != Checks.end())
    Definitions +=
        defineRun(First->What.May, Limits) + defineReference(First->Reference);
  if (any_of(Checks, [](const Check &C) { return C.What.MostSeconds > 0; }))
    Definitions += DefinitionOfCPUSeconds;
  for (auto [I, C] : enumerate(Checks)) {
    Definitions += functionOf(C, Limits);
    Calls += formatv("{0} || exit $(({1} + $?))\n", C.Name, 10 * (I + 1));
  }
  return testScript(Calls, Definitions);
}
