include "llvm/Option/OptParser.td"

class F<string name, string help> : Flag<["--"], name>, HelpText<help>;
multiclass V<string name, string meta, string help> {
  def NAME : Separate<["--"], name>, MetaVarName<meta>, HelpText<help>;
  def NAME#_EQ : Joined<["--"], name#"=">, Alias<!cast<Option>(NAME)>;
}

defm command : V<"commands", "COMMAND", "A bash command that takes the place of TEST">;
def : Separate<["-"], "c">, Alias<command>, MetaVarName<"COMMAND">, HelpText<"Same as --commands">;
defm jobs : V<"n", "N", "Run N tests at once (default: one per core)">;
def : JoinedOrSeparate<["-"], "n">, Alias<jobs>;
defm timeout : V<"timeout", "SECONDS", "Kill a test after this time (default: 300)">;
defm time_limit : V<"time-limit", "SECONDS", "End the reduction after this time">;
defm stop_at : V<"stop-at", "TOKENS", "End the reduction at this size">;
defm seed : V<"seed", "N", "Seed for the search's draws (default: 0)">;
defm algorithm : V<"algorithm", "NAME", "auto (default), ddmin or pma">;
def deterministic : F<"deterministic", "Count work instead of time, so that --n 1 repeats exactly">;
def thorough : F<"thorough", "Try harder for a smaller result">;
def : Flag<["--"], "sllooww">, Alias<thorough>;

defm passes : V<"passes", "NAME,...", "Use only these passes">;
defm disable_passes : V<"disable-passes", "NAME,...", "Do not use these passes">;
def keep_names : F<"keep-names", "Keep the program's own names">;
def list_passes : F<"list-passes", "Explain each pass, and exit">;
defm without : V<"without", "NAME,...", "Switch off mechanisms of the search, to measure them">;
def verify_passes : F<"verify-passes", "Run no test: parse each AST unit of the FILEs, and fail if one is invalid">;
defm sample : V<"sample", "N", "With --verify-passes, look at N units drawn at random">;

defm units : V<"units", "FILE", "Start from the units that the plugin wrote">;
defm parser_flags : V<"parser-flags", "FLAGS", "Clang flags to parse the input with (default: guessed)">;
def no_parser : F<"no-parser", "Use lexical units only">;

defm report : V<"report", "FILE", "Write the run's figures as JSON">;
defm trace : V<"trace", "FILE", "Write a line of JSON for each candidate">;
def tidy : F<"tidy", "Make no backup">;
def help : F<"help", "Print this text, and exit">;
def : Flag<["-"], "h">, Alias<help>;
def version : F<"version", "Print the version, and exit">;
