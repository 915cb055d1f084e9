#include "runtime/check/ShellPrinter.h"
#include "runtime/recipe/Recipe.h"
#include "llvm/Support/FormatVariadic.h"
#include <csignal>

using namespace llvm;
using namespace pma;
using builtin::Build, builtin::Ending, builtin::Expect;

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
                                  : std::to_string(builtin::MostMemory >> 10),
                 quote(quoteAll(B.Launcher)), B.Name, quoteAll(B.Command));
}

static std::string helpersFor(const Build &Reference, unsigned CPUSeconds) {
  return formatv(R"sh(
options={0}${{SYMBOLIZE:-0}
export ASAN_OPTIONS=$options UBSAN_OPTIONS=$options MSAN_OPTIONS=$options

# run SECONDS KILOBYTES EMULATOR NAME COMMAND...: builds NAME, runs it within
# limits, and sets $ending. Any status may be the program's own, so a hang and a
# signal are known by what `timeout` and the shell say about them.
run() {{
  seconds=$1 memory=$2 emulator=$3 name=$4
  shift 4
  (ulimit -t {1}; exec "$@") >"$name.log" 2>&1 || return 2
  {{ (ulimit -f {2}; ulimit -v "$memory"
     exec timeout -v -k 1 "$seconds" sh -c "exec $emulator"' "./$0" 2>"$0.log"' "$name"
    ) </dev/null >"$name.out"; status=$?; } 2>"$name.end"
  ending="exit $status"
  [ $status -gt 128 ] && [ -s "$name.end" ] && ending="signal $((status - 128))"
  ! grep -q 'sending signal' "$name.end" || ending=hang
} 2>/dev/null

# The good build, made once. It must exit by itself.
reference() {{
  if [ -z "$expected" ]; then
    {3}    expected=$ending
  fi
  [ "${{expected% *}" = exit ]
}
expected=
)sh",
                 builtin::SanitizerOptions, CPUSeconds,
                 builtin::MostOutput / 512, callOf(Reference));
}

static std::string testFor(Ending Abnormal) {
  if (Abnormal.How == Ending::TimedOut)
    return R"(  [ "$ending" = hang ])";
  // Shells keep quiet about these.
  if (is_contained({SIGINT, SIGPIPE, SIGTERM}, Abnormal.Code))
    return formatv("  [ $status = {0} ]", 128 + Abnormal.Code);
  return formatv(R"(  [ "$ending" = "signal {0}" ])", Abnormal.Code);
}

static std::string bodyOf(const builtin::Check &C, unsigned CPUSeconds) {
  // Compilers write in small pieces, which a file takes far sooner than a pipe.
  std::string Command = quoteAll(C.What.Command),
              Compile = formatv("  {{ (ulimit -t {0}; exec {1}); } >",
                                CPUSeconds, Command),
              Run = "  reference || return\n  " + callOf(C.What), Body,
              Compare = "cmp -s " + C.Reference.Name + ".out " + C.What.Name +
                        ".out\n";
  switch (C.Wants) {
  case Expect::Compiles:
    return Compile +
           (C.Forbidden.empty() ? "/dev/null" : C.What.Name + ".log") +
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
    return formatv("  timeout -k 1 {0} {1} >/dev/null 2>&1 && return 1\n"
                   "  [ $? = 124 ] || return 2\n",
                   C.What.Seconds, Command);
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

static pma::Check functionOf(const builtin::Check &C,
                             unsigned CPUSeconds = 300) {
  std::string Body = bodyOf(C, CPUSeconds);
  std::string Patterns;
  for (const std::string &Text : C.Forbidden)
    Patterns += " -e " + quote(Text);
  if (!Patterns.empty())
    Body += formatv("  [ $? = 0 ] && ! grep -aqF{0} {1}.log\n", Patterns,
                    C.What.Name);
  return {C.Name, C.Sentence, Body};
}

std::string builtin::printScript(ArrayRef<Check> Checks, double CPUSeconds) {
  auto Seconds = unsigned(std::clamp(CPUSeconds, 300.0, 1e9));
  Recipe Script;
  for (const Check &C : Checks) {
    Script.Checks.push_back(functionOf(C, Seconds));
    if (C.compares())
      Script.Helpers = helpersFor(C.Reference, Seconds);
  }
  return Script.script();
}

pma::Check pma::crashCheck(const Words &Command, const Signature &Pieces) {
  return functionOf(builtin::Check::that(Expect::Crashes, {Command}, Pieces));
}
pma::Check pma::matchCheck(const Words &Command, StringRef Text) {
  return functionOf(
      builtin::Check::that(Expect::Prints, {Command}, {Text.str()}));
}
pma::Check pma::hangCheck(const Words &Command, double Seconds) {
  return functionOf(builtin::Check::that(
      Expect::Hangs, {.Command = Command, .Seconds = Seconds}));
}
pma::Check pma::acceptCheck(const Words &Command) {
  return functionOf(builtin::Check::that(Expect::Compiles, {Command}));
}
