#include "driver/options/Config.h"
#include "compat/OptionTable.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Option/ArgList.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/Threading.h"

using namespace llvm;
using namespace llvm::opt;
using namespace pma;
using namespace pma::options;

static Error badValue(const Arg &A, const Twine &Expected) {
  StringRef Name = (A.getAlias() ? *A.getAlias() : A).getSpelling().rtrim('=');
  return failure(Name + " takes " + Expected + ", not '" + A.getValue() + "'");
}

template <typename T>
static Error readCount(const Arg &A, uint64_t Least, uint64_t Most, T &Value) {
  uint64_t Read = 0;
  if (!to_integer(A.getValue(), Read, 10) || Read < Least || Read > Most)
    return badValue(A, "a whole number from " + Twine(Least) + " to " +
                           Twine(Most));
  Value = Read;
  return Error::success();
}

static Error readSeconds(const Arg &A, double &Value) {
  if (!to_float(A.getValue(), Value) || !(Value > 0))
    return badValue(A, "a positive number of seconds");
  return Error::success();
}

static Error readMemory(const Arg &A, uint64_t &Bytes) {
  constexpr double MostMegabytes = 1 << 30;
  StringRef Number = A.getValue();
  if (!Number.consume_back("iB"))
    Number.consume_back_insensitive("B");
  bool IsGigabytes = Number.consume_back_insensitive("G");
  if (!IsGigabytes)
    Number.consume_back_insensitive("M");
  double Megabytes = 0;
  if (to_float(Number.rtrim(), Megabytes) && IsGigabytes)
    Megabytes *= 1024;
  if (!(Megabytes >= 1 && Megabytes <= MostMegabytes))
    return badValue(A, "a number of megabytes, or a size such as 4G");
  Bytes = uint64_t(Megabytes) << 20;
  return Error::success();
}

static Error readRights(const InputArgList &Args, Rights &May) {
  May.IsUnconfined = Args.hasArg(OPT_unconfined);
  for (const Arg *A : Args.filtered(OPT_writable)) {
    SmallString<128> Real;
    if (std::error_code Failed = sys::fs::real_path(A->getValue(), Real))
      return failure(Twine("--writable cannot find '") + A->getValue() + "'",
                     Failed);
    May.Writable.emplace_back(Real);
  }
  return Error::success();
}

static Expected<size_t> choose(const Arg &A, StringRef Name,
                               ArrayRef<StringRef> Names) {
  if (const StringRef *Found = find(Names, Name); Found != Names.end())
    return Found - Names.begin();
  return badValue(A, "one of " + join(Names, ", "));
}

static Error readPasses(const Arg &A, bool Enable, PassSet &Passes) {
  Expected<PassSet> Named = parsePassList(A.getValue());
  if (!Named)
    return Named.takeError();
  Passes &= Enable ? *Named : ~*Named;
  return Error::success();
}

static Error readSearchOptions(const InputArgList &Args, SearchOptions &O) {
  O.Deterministic = Args.hasArg(OPT_deterministic);
  O.Thorough = Args.hasArg(OPT_thorough);
  O.Preserved = Args.getAllArgValues(OPT_preserve);
  O.Passes[size_t(Pass::Rename)] = !Args.hasArg(OPT_keep_names);
  O.AsChisel = Args.hasArg(OPT_chisel_units);
  O.AuditSkips = Args.hasArg(OPT_audit_skips);
  O.CoverageFirst = Args.hasArg(OPT_coverage);
  O.AttachComments = Args.hasArg(OPT_debloat);
  if (O.AsChisel)
    O.Passes &= cantFail(
        parsePassList("declaration,chunk,local,statement,branch,unexecuted"));
  if (Args.hasArg(OPT_debloat))
    O.Passes &= cantFail(parsePassList(
        "declaration,chunk,member,local,statement,clause,branch,jump,"
        "conditional,directive,unexecuted,blank-lines,format"));
  for (auto [Id, Part] : {std::pair(OPT_skip_dce, Mechanism::Cascade),
                          {OPT_skip_global_dep, Mechanism::Slicing},
                          {OPT_skip_local_dep, Mechanism::Screen}})
    O.Disabled[size_t(Part)] = Args.hasArg(Id);
  for (const Arg *A : Args.filtered(OPT_passes, OPT_disable_passes))
    if (Error Err =
            readPasses(*A, A->getOption().matches(OPT_passes), O.Passes))
      return Err;
  if (const Arg *A = Args.getLastArg(OPT_algorithm)) {
    Expected<size_t> Index = choose(*A, A->getValue(), AlgorithmNames);
    if (!Index)
      return Index.takeError();
    O.Search = Algorithm(*Index);
  }
  return Error::success();
}

static Error readWithout(const InputArgList &Args, Config &C) {
  const auto Names = to_vector(
      concat<const StringRef>(ArrayRef(MechanismNames), ArrayRef(ExtraNames)));
  for (const Arg *A : Args.filtered(OPT_without))
    for (StringRef Name : split(A->getValue(), ',')) {
      Expected<size_t> Index = choose(*A, Name, Names);
      if (!Index)
        return Index.takeError();
      if (*Index < std::size(MechanismNames))
        C.Search.Disabled.set(*Index);
      else
        C.Unwanted.set(*Index - std::size(MechanismNames));
    }
  return Error::success();
}

static Error readNumber(const Arg &A, Config &C) {
  constexpr unsigned MaxJobs = 1000;
  switch (A.getOption().getID()) {
  case OPT_jobs:
    return readCount(A, 1, MaxJobs, C.Jobs);
  case OPT_timeout:
    return readSeconds(A, C.Search.Timeout);
  case OPT_time_limit:
    return readSeconds(A, C.TimeLimit);
  case OPT_memory_limit:
    return readMemory(A, C.Search.Memory.Bytes);
  case OPT_hang:
    return readSeconds(A, C.HangSeconds);
  case OPT_uses_memory:
    return readMemory(A, C.HungryBytes);
  case OPT_stop_at:
    return readCount(A, 0, UINT32_MAX, C.StopAtTokens);
  case OPT_sample:
    return readCount(A, 1, UINT32_MAX, C.SampleSize);
  case OPT_per_signature:
    return readCount(A, 1, UINT32_MAX, C.PerSignature);
  case OPT_seed:
    return readCount(A, 0, UINT64_MAX, C.Search.Seed);
  case OPT_max_improvement:
    return readCount(A, 1, UINT32_MAX, C.Search.MaxImprovement);
  case OPT_also_interesting:
    return readCount(A, 1, UINT8_MAX, C.AlsoInteresting);
  case OPT_stop_at_share:
    if (!to_float(A.getValue(), C.StopAtShare) ||
        !(C.StopAtShare >= 0 && C.StopAtShare <= 1))
      return badValue(A, "a number from 0 to 1");
    return Error::success();
  default:
    return Error::success();
  }
}

static void readPlainOptions(const InputArgList &Args, Config &C) {
  for (auto [Id, Field] : {std::pair(OPT_allow_invalid, &C.AllowInvalid),
                           {OPT_accepts_invalid, &C.AcceptsInvalid},
                           {OPT_dejagnu, &C.DejaGnu},
                           {OPT_save_and_reduce, &C.ReduceSaved},
                           {OPT_save_temps, &C.SaveTemps},
                           {OPT_print_diff, &C.PrintDiff},
                           {OPT_quiet, &C.Quiet},
                           {OPT_timing, &C.Timing},
                           {OPT_to_utf8, &C.ToUTF8},
                           {OPT_batch_task, &C.IsBatchTask},
                           {OPT_capture_build, &C.CaptureBuild}})
    *Field = Args.hasArg(Id);
  for (auto [Id, Field] : {std::pair(OPT_no_parser, &C.UseParser),
                           {OPT_no_keys, &C.UseKeys},
                           {OPT_skip_check, &C.CheckTest}})
    *Field = !Args.hasArg(Id);
  for (auto [Id, Field] : {std::pair(OPT_shell, &C.Shell),
                           {OPT_output, &C.OutputFolder},
                           {OPT_units, &C.UnitsPath},
                           {OPT_report, &C.ReportPath},
                           {OPT_trace, &C.TracePath},
                           {OPT_lessons, &C.LessonsPath},
                           {OPT_history, &C.HistoryFolder},
                           {OPT_slurm_options, &C.SlurmOptions},
                           {OPT_log_file, &C.LogPath}})
    *Field = Args.getLastArgValue(Id, *Field).str();
  for (auto [Id, Field] : {std::pair(OPT_command, &C.TestCommand),
                           {OPT_good, &C.Good},
                           {OPT_bad, &C.Bad},
                           {OPT_run, &C.Emulator},
                           {OPT_build, &C.BuildCommand},
                           {OPT_check, &C.CheckCommand},
                           {OPT_args, &C.ProgramArguments},
                           {OPT_stdin, &C.ProgramInput},
                           {OPT_match, &C.Match},
                           {OPT_asm, &C.Instruction},
                           {OPT_coverage, &C.Coverage},
                           {OPT_parser_flags, &C.ParserFlags}})
    if (Args.hasArg(Id))
      *Field = Args.getLastArgValue(Id);
  for (auto [Id, What] : {std::pair(OPT_crash, Config::Crash),
                          {OPT_match, Config::Crash},
                          {OPT_hang, Config::Crash},
                          {OPT_uses_memory, Config::Crash},
                          {OPT_accepts_invalid, Config::Compare},
                          {OPT_asm, Config::Compare},
                          {OPT_guard, Config::Guard},
                          {OPT_miscompile, Config::Miscompile},
                          {OPT_batch, Config::Batch},
                          {OPT_verify_passes, Config::VerifyPasses},
                          {OPT_count, Config::Count},
                          {OPT_xref, Config::CrossReference},
                          {OPT_list_passes, Config::ListPasses},
                          {OPT_version, Config::Version},
                          {OPT_help, Config::Help}})
    if (Args.hasArg(Id))
      C.What = What;
  C.Slurm = Args.hasArg(OPT_slurm, OPT_slurm_options);
  C.SaveCase = Args.hasArg(OPT_save, OPT_save_and_reduce);
  C.Backup = Args.hasArg(OPT_tidy) ? Config::NoBackup : Config::Beside;
  C.Originals = Args.getAllArgValues(OPT_guard);
  C.Files = Args.getAllArgValues(OPT_INPUT);
}

/// An option that means nothing to the action, if there is one.
static const Arg *strayOption(const InputArgList &Args, const Config &C) {
  bool IsBatch = C.What == Config::Batch, IsCrash = C.What == Config::Crash;
  const bool IsBuiltIn = C.reduces() && C.What != Config::Reduce,
             IsGuard = C.What == Config::Guard,
             Compares = C.What == Config::Compare,
             RunsPrograms = IsBatch || C.What == Config::Miscompile;
  const std::pair<bool, const Arg *> Rules[] = {
      {IsCrash, Args.getLastArg(OPT_crash, OPT_hang, OPT_uses_memory, OPT_save,
                                OPT_save_and_reduce)},
      {IsCrash || (Compares && C.AcceptsInvalid), Args.getLastArg(OPT_match)},
      {C.HangSeconds == 0, Args.getLastArg(OPT_uses_memory)},
      {!C.HungryBytes || !C.Match, Args.getLastArg(OPT_match)},
      {Compares, Args.getLastArg(OPT_accepts_invalid)},
      {Compares && !C.AcceptsInvalid, Args.getLastArg(OPT_asm)},
      {IsGuard, Args.getLastArg(OPT_guard)},
      {IsCrash || IsBatch, Args.getLastArg(OPT_allow_invalid)},
      {RunsPrograms || Compares, Args.getLastArg(OPT_bad)},
      {RunsPrograms && !C.BuildCommand, Args.getLastArg(OPT_run)},
      {C.What == Config::Miscompile, Args.getLastArg(OPT_build, OPT_check)},
      {C.What == Config::Miscompile && !C.BuildCommand,
       Args.getLastArg(OPT_args, OPT_stdin)},
      {RunsPrograms || IsGuard, Args.getLastArg(OPT_writable, OPT_unconfined)},
      {IsBuiltIn || IsGuard, Args.getLastArg(OPT_good)},
      {IsBuiltIn, Args.getLastArg(OPT_dejagnu)},
      {!IsBuiltIn, Args.getLastArg(OPT_command, OPT_units, OPT_coverage)},
      {IsBatch, Args.getLastArg(OPT_per_signature, OPT_batch_task)},
      {!IsBatch, Args.getLastArg(OPT_miscompile, OPT_report, OPT_trace,
                                 OPT_lessons, OPT_log_file, OPT_history)}};
  for (auto [Allowed, Given] : Rules)
    if (Given && !Allowed)
      return Given;
  return nullptr;
}

static Error checkCombination(const InputArgList &Args, const Config &C) {
  if (C.What >= Config::ListPasses && !C.reduces())
    return Error::success();
  if (Args.hasArg(OPT_as))
    return failure("--as must come first, and takes creduce, cvise or chisel");
  if (const Arg *Stray = strayOption(Args, C))
    return failure(Stray->getSpelling() +
                   " does not go with the other options; see --help");
  if (C.What == Config::Batch && C.Files.size() != 1)
    return failure("expected one folder of cases");
  if (C.BuildCommand.has_value() != C.CheckCommand.has_value())
    return failure("a project needs both --build and --check");
  if (C.BuildCommand && !C.Files.empty())
    return failure("--build takes the place of FILEs, but '" + C.Files.front() +
                   "' is given too; put the whole command in quotes");
  if (C.Files.empty() && !C.BuildCommand)
    return make_error<MissingInput>(
        C.What == Config::Crash ? "expected the compiler's command after --"
        : C.What == Config::Compare || C.What == Config::Guard
            ? "expected a source file; see --help"
            : "expected a test and a file to reduce; see --help",
        inconvertibleErrorCode());
  if (C.reduces() && C.What != Config::Reduce && C.OutputFolder.empty())
    return failure("name a folder for the results with -o");
  if (C.What == Config::Miscompile && !(C.Good && C.Bad))
    return failure("--miscompile needs both --good and --bad");
  if (C.What == Config::Compare && !(C.Good && C.Bad && C.Files.size() == 1))
    return failure(Twine(C.AcceptsInvalid ? "--accepts-invalid" : "--asm") +
                   " needs --good, --bad and one FILE");
  if (C.What == Config::Guard && C.Originals.size() != C.Files.size())
    return failure("give --guard ORIGINAL once for each FILE");
  if (std::string Why = "it is empty";
      C.Instruction &&
      (C.Instruction->empty() || !isPattern(*C.Instruction, Why)))
    return failure("--asm takes a pattern for grep -E, not '" + *C.Instruction +
                   "': " + Why);
  if (C.Emulator && StringRef(*C.Emulator).trim().empty())
    return failure("--run needs a command");
  if (C.Match && C.Match->empty())
    return failure("--match needs some text");
  return Error::success();
}

Expected<Config> pma::parseCommandLine(ArrayRef<const char *> Arguments) {
  OptionTable Options;
  unsigned MissingAt = 0, MissingCount = 0;
  InputArgList Args = Options.ParseArgs(Arguments, MissingAt, MissingCount);
  if (MissingCount)
    return failure(Twine(Arguments[MissingAt]) + " needs a value");
  for (const Arg *A : Args.filtered(OPT_UNKNOWN)) {
    std::string Nearest;
    bool IsClose = Options.findNearest(A->getSpelling(), Nearest) <= 2;
    return failure(
        "unknown option '" + A->getSpelling() + "'; " +
        (IsClose ? "did you mean '" + Nearest + "'?" : "see --help"));
  }
  Config C;
  C.Arguments.assign(Arguments.begin(), Arguments.end());
  readPlainOptions(Args, C);
  // The cores here say nothing of those that a task gets on a cluster.
  if (C.What != Config::Batch || !C.Slurm)
    C.Jobs = hardware_concurrency().compute_thread_count();
  for (const Arg *A : Args)
    if (Error Err = readNumber(*A, C))
      return Err;
  if (Error Err = readSearchOptions(Args, C.Search))
    return Err;
  if (Error Err = readWithout(Args, C))
    return Err;
  if (Error Err = readRights(Args, C.May))
    return Err;
  if ((C.What == Config::Reduce || C.What == Config::CrossReference) &&
      !C.TestCommand && !C.Files.empty()) {
    C.TestProgram = C.Files.front();
    C.Files.erase(C.Files.begin());
  }
  if (Error Err = checkCombination(Args, C))
    return Err;
  return C;
}

void pma::printHelp(raw_ostream &OS) {
  // In the form that help2man reads.
  OS << "Usage: pma-reduce [options] TEST FILE...\n"
        "  or:  pma-reduce [options] -c COMMAND FILE...\n"
        "  or:  pma-reduce --crash [--good 'CMD'] -o DIR -- COMPILER ARGS...\n"
        "  or:  pma-reduce --miscompile --good 'CMD' --bad 'CMD' -o DIR "
        "FILE...\n"
        "  or:  pma-reduce --miscompile --good 'CMD' --bad 'CMD' --build 'CMD' "
        "--check 'CMD' -o DIR\n"
        "  or:  pma-reduce --match TEXT|--hang S|--uses-memory MB -o DIR -- "
        "COMPILER ARGS...\n"
        "  or:  pma-reduce --accepts-invalid|--asm REGEX --good 'CMD' --bad "
        "'CMD' -o DIR FILE\n"
        "  or:  pma-reduce --guard ORIGINAL [--good 'CMD'] FILE\n"
        "  or:  pma-reduce --batch -o DIR FOLDER\n\n"
        "Shrinks the FILEs, in place, while the test exits with 0.\n"
        "The test runs in a folder that holds only copies of the FILEs.\n\n";
  std::string Text;
  raw_string_ostream Rest(Text);
  OptionTable().printHelp(Rest, "", "");
  OS << "Options:" << StringRef(Text).split("OPTIONS:").second;
}

void pma::printPasses(raw_ostream &OS) {
  for (const PassInfo &P : allPasses())
    OS << left_justify(P.Name, 20)
       << left_justify(P.NeedsAST ? "AST" : "lexical", 9) << P.Description
       << '\n';
}
