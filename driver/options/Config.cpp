#include "driver/options/Config.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Option/ArgList.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/Threading.h"

using namespace llvm;
using namespace llvm::opt;
using namespace pma;

namespace {

// NOLINTBEGIN(readability-identifier-naming): TableGen fixes the names.
enum OptionId : uint8_t {
  OPT_INVALID,
#define OPTION(...) LLVM_MAKE_OPT_ID(__VA_ARGS__),
#include "Options.inc"
#undef OPTION
};

#define PREFIX(Name, Values)                                                   \
  constexpr StringLiteral Name##Storage[] = Values;                            \
  constexpr ArrayRef<StringLiteral> Name(Name##Storage,                        \
                                         std::size(Name##Storage) - 1);
#include "Options.inc"
#undef PREFIX

constexpr OptTable::Info Infos[] = {
#define OPTION(...) LLVM_CONSTRUCT_OPT_INFO(__VA_ARGS__),
#include "Options.inc"
#undef OPTION
};
// NOLINTEND(readability-identifier-naming)

struct Table final : GenericOptTable {
  Table() : GenericOptTable(Infos) { setDashDashParsing(true); }
};

} // namespace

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

static Error apply(const Arg &A, Config &C) {
  constexpr unsigned MaxJobs = 1000;
  switch (A.getOption().getID()) {
  case OPT_INPUT:
    C.Files.emplace_back(A.getValue());
    break;
  case OPT_command:
    C.TestCommand = A.getValue();
    break;
  case OPT_jobs:
    return readCount(A, 1, MaxJobs, C.Jobs);
  case OPT_timeout:
    return readSeconds(A, C.Search.Timeout);
  case OPT_time_limit:
    return readSeconds(A, C.TimeLimit);
  case OPT_stop_at:
    return readCount(A, 0, UINT32_MAX, C.StopAtTokens);
  case OPT_sample:
    return readCount(A, 1, UINT32_MAX, C.SampleSize);
  case OPT_seed:
    return readCount(A, 0, UINT64_MAX, C.Search.Seed);
  case OPT_algorithm: {
    Expected<size_t> Index = choose(A, A.getValue(), AlgorithmNames);
    if (!Index)
      return Index.takeError();
    C.Search.Search = Algorithm(*Index);
    break;
  }
  case OPT_without:
    for (StringRef Name : split(A.getValue(), ',')) {
      Expected<size_t> Index = choose(A, Name, MechanismNames);
      if (!Index)
        return Index.takeError();
      C.Search.Disabled.set(*Index);
    }
    break;
  case OPT_deterministic:
    C.Search.Deterministic = true;
    break;
  case OPT_thorough:
    C.Search.Thorough = true;
    break;
  case OPT_passes:
    return readPasses(A, /*Enable=*/true, C.Search.Passes);
  case OPT_disable_passes:
    return readPasses(A, /*Enable=*/false, C.Search.Passes);
  case OPT_keep_names:
    C.Search.Passes.reset(size_t(Pass::Names));
    break;
  case OPT_units:
    C.UnitsPath = A.getValue();
    break;
  case OPT_parser_flags:
    C.ParserFlags = A.getValue();
    break;
  case OPT_no_parser:
    C.UseParser = false;
    break;
  case OPT_report:
    C.ReportPath = A.getValue();
    break;
  case OPT_trace:
    C.TracePath = A.getValue();
    break;
  case OPT_tidy:
    C.MakeBackup = false;
    break;
  case OPT_verify_passes:
    C.What = Config::VerifyPasses;
    break;
  case OPT_list_passes:
    C.What = Config::ListPasses;
    break;
  case OPT_help:
    C.What = Config::Help;
    break;
  case OPT_version:
    C.What = Config::Version;
    break;
  default:
    std::string Nearest;
    bool IsClose = Table().findNearest(A.getSpelling(), Nearest) <= 2;
    return failure(
        "unknown option '" + A.getSpelling() + "'; " +
        (IsClose ? "did you mean '" + Nearest + "'?" : "see --help"));
  }
  return Error::success();
}

Expected<Config> pma::parseCommandLine(ArrayRef<const char *> Arguments) {
  Table Options;
  unsigned MissingAt = 0, MissingCount = 0;
  InputArgList Parsed = Options.ParseArgs(Arguments, MissingAt, MissingCount);
  if (MissingCount)
    return failure(Twine(Arguments[MissingAt]) + " needs a value");
  Config C;
  C.Jobs = hardware_concurrency().compute_thread_count();
  for (const Arg *A : Parsed)
    if (Error Err = apply(*A, C))
      return Err;
  if (C.What == Config::Reduce && !C.TestCommand && !C.Files.empty()) {
    C.TestProgram = C.Files.front();
    C.Files.erase(C.Files.begin());
  }
  if (C.What <= Config::VerifyPasses && C.Files.empty())
    return failure("expected a test and a file to reduce; see --help");
  return C;
}

void pma::printHelp(raw_ostream &OS) {
  Table().printHelp(
      OS,
      "pma-reduce [options] TEST FILE...\n"
      "       pma-reduce [options] -c COMMAND FILE...",
      "Shrinks the FILEs, in place, while the test exits with 0.\n"
      "The test runs in a folder that holds only copies of the FILEs.");
}

void pma::printPasses(raw_ostream &OS) {
  for (const PassInfo &P : allPasses())
    OS << left_justify(P.Name, 20)
       << left_justify(P.NeedsAST ? "AST" : "lexical", 9) << P.Description
       << '\n';
}
