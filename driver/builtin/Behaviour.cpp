#include "driver/builtin/Behaviour.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

std::string pma::buildAndRun(StringRef Name, CompileCommand Command) {
  bool Sanitized = any_of(Command.flagWords(), [](StringRef Flag) {
    return Flag.starts_with("-fsanitize=");
  });
  Command.Action = {"-o", Name.str()};
  return formatv("{0} {1} {2}", Sanitized ? "run_sanitized" : "run_plain", Name,
                 quoteAll(Command.words()));
}

std::string pma::behaviourHelpers(const CompileCommand &Good, double Seconds) {
  return formatv(R"(
# A sanitizer's finding ends the program with a status that is not its own.
limits=exitcode=125:hard_rss_limit_mb=2048:symbolize=${{SYMBOLIZE:-0}
export ASAN_OPTIONS=$limits:detect_leaks=0:detect_stack_use_after_return=1
export UBSAN_OPTIONS=$limits MSAN_OPTIONS=$limits

# run SECONDS KILOBYTES NAME COMMAND...: builds NAME, and runs it within limits.
run() {{
  seconds=$1 memory=$2 name=$3
  shift 3
  (ulimit -t 300; exec "$@") >"$name.log" 2>&1 || return 2
  (ulimit -f 4096; ulimit -v "$memory"; exec timeout -k 1 "$seconds" "./$name") \
    </dev/null >"$name.out" 2>"$name.log"
  status=$?
  echo $status >"$name.status"
} 2>/dev/null
run_plain() {{ run {0:f2} 2097152 "$@"; }
# Sanitizers are slow, and reserve terabytes.
run_sanitized() {{ run {1:f2} unlimited "$@"; }

# The good build, made once. It must end by itself.
reference() {{
  if [ -z "$expected" ]; then
    {2} || return
    expected=$status
  fi
  [ "$expected" -lt {3} ]
}
expected=
)",
                 Seconds, 5 * Seconds, buildAndRun("good", Good), HangStatus);
}

Check pma::differenceCheck(const CompileCommand &Bad,
                           std::optional<int> Status) {
  std::string Body =
      "  reference || return\n  " + buildAndRun("bad", Bad) + " || return\n";
  if (!Status)
    return {"differs", "The bad build prints something else.",
            Body + "  [ $status = $expected ] && ! cmp -s good.out bad.out\n"};
  if (*Status < HangStatus)
    return {"differs", "The bad build exits with another status.",
            Body +
                formatv("  [ $status != $expected ] && [ $status -lt {0} ]\n",
                        HangStatus)
                    .str()};
  return {"differs",
          *Status == HangStatus ? "The bad build hangs."
                                : "The bad build dies of the same signal.",
          Body + formatv("  [ $status = {0} ]\n", *Status).str()};
}

Check pma::agreementCheck(StringRef Name, StringRef Comment,
                          const CompileCommand &Command) {
  return {Name.str(), Comment.str(),
          formatv("  reference || return\n  {0} || return\n  [ $status = "
                  "$expected ] && cmp -s good.out {1}.out\n",
                  buildAndRun(Name, Command), Name)};
}

Words pma::dangerousWarnings(bool ForClang, bool ForCXX) {
  Words Names{"uninitialized",
              "return-type",
              "format",
              "array-bounds",
              "shift-count-overflow",
              "shift-count-negative",
              "int-to-pointer-cast",
              "nonnull",
              "main"};
  append_range(Names,
               ForClang ? Words{"return-stack-address", "unsequenced",
                                "excess-initializers", "zero-length-array",
                                "pointer-integer-compare", "main-return-type",
                                "incompatible-library-redeclaration",
                                "deprecated-non-prototype", "division-by-zero",
                                "null-dereference", "conditional-uninitialized"}
                        : Words{"return-local-addr", "sequence-point",
                                "div-by-zero", "builtin-declaration-mismatch"});
  if (!ForCXX)
    append_range(Names, Words{"incompatible-pointer-types", "int-conversion",
                              "implicit-int", "implicit-function-declaration",
                              "pointer-to-int-cast"});
  return Names;
}
