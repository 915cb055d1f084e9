include "llvm/Option/OptParser.td"

class F<string name, string help> : Flag<["--"], name>, HelpText<help>;
multiclass V<string name, string meta, string help> {
  def NAME : Separate<["--"], name>, MetaVarName<meta>, HelpText<help>;
  def NAME#_EQ : Joined<["--"], name#"=">, Alias<!cast<Option>(NAME)>;
}

defm command : V<"commands", "COMMAND", "A bash command that takes the place of TEST">;
def : Separate<["-"], "c">, Alias<command>, MetaVarName<"COMMAND">, HelpText<"Same as --commands">;
defm shell : V<"shell", "PROGRAM", "The shell that runs COMMAND (default: bash)">;

def crash : F<"crash", "Reduce the crash of the compile that follows --">;
def miscompile : F<"miscompile", "Reduce FILEs that behave differently under --good and --bad">;
defm good : V<"good", "COMMAND", "A compiler, with flags, that gets the code right">;
defm bad : V<"bad", "COMMAND", "The compiler, with flags, that gets it wrong">;
defm build : V<"build", "COMMAND", "With --miscompile, in place of FILEs: builds the project in this folder">;
defm check : V<"check", "COMMAND", "With --build: exits with 0 if what was built is right">;
defm args : V<"args", "WORDS", "With --miscompile, the arguments of the program">;
defm stdin : V<"stdin", "FILE", "With --miscompile, the standard input of the program">;
defm run : V<"run", "COMMAND", "An emulator or wrapper that runs each build that it can">;
defm writable : V<"writable", "DIR", "Let the programs that are built and run write below DIR too">;
def unconfined : F<"unconfined", "Run those programs with all of your rights, and your environment">;
def batch : F<"batch", "Reduce each case in the folder FILE, and write an index of distinct bugs">;
defm per_signature : V<"per-signature", "N", "With --batch, reduce only the N smallest cases of each signature">;
defm output : V<"output", "DIR", "Where the modes that need no script put their results">;
def : Separate<["-"], "o">, Alias<output>, MetaVarName<"DIR">, HelpText<"Same as --output">;
defm match : V<"match", "TEXT", "Reduce a wrong error, warning or link error of the command after --">;
defm hang : V<"hang", "SECONDS", "Reduce a compile that takes this much CPU time">;
defm uses_memory : V<"uses-memory", "MB", "Reduce a compile that takes this much memory">;
def accepts_invalid : F<"accepts-invalid", "Reduce a FILE that --good rejects and --bad accepts">;
defm asm : V<"asm", "REGEX", "Reduce a FILE for which only one of --good and --bad emits such an instruction">;
defm guard : V<"guard", "ORIGINAL", "For your own test: fail if FILE has undefined behaviour or invalid code that ORIGINAL lacks">;
def allow_invalid : F<"allow-invalid", "With --crash, --match, --hang or --uses-memory, let valid code become invalid">;
def dejagnu : F<"dejagnu", "Also write a regression test for GCC's suite">;
def save : F<"save", "With --crash, only save the case below DIR, if there is one">;
def save_and_reduce : F<"save-and-reduce", "The same, and then reduce it">;

defm jobs : V<"n", "N", "Run N tests at once (default: one per core)">;
def : JoinedOrSeparate<["-"], "n">, Alias<jobs>;
def slurm : F<"slurm", "Run the tests on N workers from srun; with --batch, the cases as a job array">;
defm slurm_options : V<"slurm-options", "FLAGS", "The same, with more flags for srun or sbatch">;
defm timeout : V<"timeout", "SECONDS", "Kill a test after this time (default: 300)">;
defm memory_limit : V<"memory-limit", "MB", "Kill a test that takes more memory (default: from the original's use)">;
defm time_limit : V<"time-limit", "SECONDS", "End the whole run after this time">;
defm stop_at : V<"stop-at", "TOKENS", "End the reduction at this size">;
defm stop_at_share : V<"stop-at-share", "SHARE", "End it once this share of the bytes has gone">;
defm max_improvement : V<"max-improvement", "BYTES", "Take no step larger than this">;
defm seed : V<"seed", "N", "Another seed makes the search take another way (default: 0)">;
defm algorithm : V<"algorithm", "NAME", "auto (default), ddmin, pma, chisel, chisel-pma, probdd or pma-probdd">;
def chisel_units : F<"chisel-units", "Delete only global declarations and statements; list algorithms work as in CHISEL">;
def skip_dce : F<"skip_dce", "With --chisel-units, no dead-code removal; also called --without cascade">;
def skip_global_dep : F<"skip_global_dep", "CHISEL's name for --without slicing: no check of global dependencies">;
def skip_local_dep : F<"skip_local_dep", "CHISEL's name for --without screen: no check of local dependencies">;
def audit_skips : F<"audit-skips", "Test what a published PMA skips, only to count it in the report">;
def deterministic : F<"deterministic", "Count work instead of time, so that --n 1 repeats exactly">;
def thorough : F<"thorough", "Try harder for a smaller result">;
def : Flag<["--"], "sllooww">, Alias<thorough>;

def debloat : F<"debloat", "Only delete, and keep the names and comments of what is left">;
defm coverage : V<"coverage", "COMMAND", "A command that builds and runs the FILEs; what it never executes goes first">;
defm passes : V<"passes", "NAME,...", "Use only these passes">;
defm disable_passes : V<"disable-passes", "NAME,...", "Do not use these passes">;
def keep_names : F<"keep-names", "Keep the program's own names">;
defm preserve : V<"preserve", "FUNCTION", "Leave this function byte for byte">;
def list_passes : F<"list-passes", "Explain each pass, and exit">;
defm without : V<"without", "NAME,...", "Switch off mechanisms of the search, or steps of a bug report">;
def verify_passes : F<"verify-passes", "Run no test: parse each AST unit of the FILEs, and fail if one is invalid">;
defm sample : V<"sample", "N", "With --verify-passes, look at N units drawn at random">;

defm units : V<"units", "FILE", "Start from the units that the plugin wrote">;
defm parser_flags : V<"parser-flags", "FLAGS", "Clang flags to parse the input with (default: guessed)">;
def no_parser : F<"no-parser", "Use lexical units only">;

defm report : V<"report", "FILE", "Write the run's figures as JSON">;
defm lessons : V<"lessons", "FILE", "Write what the search learns from, for utils/bench fit">;
defm trace : V<"trace", "FILE", "Write a line of JSON for each candidate">;
defm history : V<"history", "DIR", "Keep every saved text in a numbered folder below DIR">;
def tidy : F<"tidy", "Make no backup">;
defm also_interesting : V<"also-interesting", "STATUS", "Keep a copy of candidates on which the test exits so">;
def save_temps : F<"save-temps", "Leave the tests' folders behind">;
def print_diff : F<"print-diff", "Show each step as a diff; the key d toggles this">;
def no_keys : F<"no-keys", "Do not read keys from the terminal">;
def quiet : F<"quiet", "Show no progress">;
defm log_file : V<"log-file", "FILE", "Append the progress to FILE instead of showing it">;
def to_utf8 : F<"to-utf8", "First convert the FILEs from UTF-16 or Latin-1">;
defm as : V<"as", "TOOL", "As the first option: behave as creduce, cvise or chisel">;

// Only the dialects use these.
def timing : Flag<["--"], "timing">;
def skip_check : Flag<["--"], "skip-check">;
def count : Flag<["--"], "count">;
def xref : Flag<["--"], "xref">;
def capture_build : Flag<["--"], "capture-build">;

// The tasks of a job array get this.
def batch_task : Flag<["--"], "batch-task">;

def help : F<"help", "Print this text, and exit">;
def : Flag<["-"], "h">, Alias<help>;
def version : F<"version", "Print the version, and exit">;
