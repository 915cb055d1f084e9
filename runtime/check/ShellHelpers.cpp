#include "runtime/check/ShellHelpers.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

std::string pma::findHelpers() {
  return formatv(R"sh(
# The helpers of pma-reduce are linked beside this script, or found from PATH.
installed=$(readlink -e "$(command -v pma-reduce)")
helpers=$(readlink -e "$(dirname "$0")/{0}" ||
  readlink -e "${{installed%/*/*}/libexec/pma-reduce")
)sh",
                 HelpersLink);
}

constexpr StringRef Unconfined = R"sh(
# launch SECONDS COMMAND...: runs a program, with its errors on descriptor 3.
launch() {
  seconds=$1
  shift
  exec timeout -v -k 1 "$seconds" sh -c 'exec "$@" 2>&3 3>&-' - "$@"
}
)sh";

/// Its arguments are the writable folders, and the program's settings.
constexpr const char *Confined = R"sh(
# Without the helpers, namespaces confine the program. This script is their first
# process. It takes the folders that stay writable, `--`, and a command.
read_only='
  for place in $(cut -d" " -f2 /proc/mounts); do
    place=$(printf %b "$place")
    mount -o remount,bind,ro "$place" 2>/dev/null || [ ! -w "$place" ] || exit
  done
  while [ "$1" != -- ]; do
    mount --bind "$1" "$1" && mount -o remount,bind,rw "$1" || exit
    shift
  done
  shift
  cd "$PWD" && "$@"
  exit'

# launch SECONDS COMMAND...: runs a program, with its errors on descriptor 3. It
# can write only in the current folder, reaches no network and no other process,
# and sees none of your environment.
launch() {{
  seconds=$1 program=$(command -v "$2" || echo "$2")
  shift 2
  set -- "$program" "$@"
  if [ -z "$PMA_UNCONFINED" ]; then
    set -- env -i {1} ${{PMA_PROFILE:+"PMA_PROFILE=$PMA_PROFILE"} \
      ASAN_OPTIONS="$options" UBSAN_OPTIONS="$options" MSAN_OPTIONS="$options" "$@"
    if [ -n "$helpers" ]; then
      set -- "$helpers/pma-worker" --confine {0} -- "$@"
    else
      exec unshare -rmnipf --kill-child --mount-proc sh -fc "$read_only" - "$PWD" {0} -- \
        timeout -v -k 1 "$seconds" sh -c 'exec unshare -U "$@" 2>&3 3>&-' - "$@"
    fi
  fi
  exec timeout -v -k 1 "$seconds" sh -c 'exec "$@" 2>&3 3>&-' - "$@"
}
(launch 60 /bin/sh -c : 3>&2) || {{
  echo "$0: cannot confine programs; PMA_UNCONFINED=1 runs them with all of your rights" >&2
  exit 1
}
)sh";

static std::string defineLaunch(const Rights &May) {
  if (May.IsUnconfined)
    return Unconfined.str();
  Words Writable{R"(${PMA_PROFILE:+"$PMA_PROFILE"})"};
  append_range(Writable, map_range(May.Writable, quote));
  return formatv(Confined, join(Writable, " "),
                 join(ArrayRef(ConfinedSettings), " "));
}

std::string pma::defineRun(const Rights &May, StringRef Limits) {
  return formatv(R"sh(
options={0}${{SYMBOLIZE:-0}
export ASAN_OPTIONS=$options UBSAN_OPTIONS=$options MSAN_OPTIONS=$options
{1}
# run SECONDS KILOBYTES EMULATOR NAME COMMAND...: builds NAME, runs it in a new
# folder within limits, and sets $ending. Any status may be the program's own, so
# a hang and a signal are known by what `timeout` and the shell say about them.
run() {{
  seconds=$1 memory=$2 emulator=$3 name=$4
  shift 4
  ({2}; exec "$@") >"$name.log" 2>&1 && own=$(mktemp -d run.XXXXXX) || return 2
  eval "set -- $emulator"
  {{ (cd "./$own" || exit; ulimit -f {3}; ulimit -v "$memory"; launch "$seconds" "$@" "../$name"
    ) </dev/null >"$name.out" 3>"$name.log" 4>&- 5>&- 6>&- 7>&- 8>&- 9>&-; status=$?; } 2>"$name.end"
  rm -rf "$own"
  ending="exit $status"
  [ $status -gt 128 ] && [ -s "$name.end" ] && ending="signal $((status - 128))"
  ! grep -q 'sending signal' "$name.end" || ending=hang
} 2>/dev/null
)sh",
                 SanitizerOptions, defineLaunch(May), Limits, MostOutput / 512);
}
