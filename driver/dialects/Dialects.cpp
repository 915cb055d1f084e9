#include "driver/dialects/Dialects.h"
#include "runtime/recipe/Shell.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

namespace {

struct Flag {
  StringRef Name;
  char Letter;
  unsigned Values;
  /// Our options, to which the value is added.
  StringRef Meaning;
};

struct Table {
  StringRef Name, Release, Usage;
  /// Our options that are always given.
  StringRef Defaults;
  ArrayRef<Flag> Own;
};

} // namespace

/// It steers a pass that we do not have, so the user is told.
constexpr StringRef Foreign = "?";
/// What it asks for holds anyway.
constexpr StringRef Moot = "";

// clang-format off
constexpr Flag SharedFlags[] = {
    {"n", 'n', 1, "--n"},
    {"timeout", 0, 1, "--timeout"},
    {"tidy", 0, 0, "--tidy"},
    {"also-interesting", 0, 1, "--also-interesting"},
    {"max-improvement", 0, 1, "--max-improvement"},
    {"not-c", 0, 0, "--no-parser --keep-names --disable-passes format"},
    {"sllooww", 0, 0, "--thorough"},
    {"skip-initial-passes", 0, 0, Foreign},
    {"no-cache", 0, 0, Foreign},
    {"no-give-up", 0, 0, Moot},
    {"save-temps", 0, 0, "--save-temps"},
    {"print-diff", 0, 0, "--print-diff"},
    {"debug", 0, 0, "--trace /dev/stderr"},
    {"shaddap", 0, 0, Moot},
    {"die-on-pass-bug", 0, 0, Moot},
    {"skip-key-off", 0, 0, "--no-keys"},
    {"sanitize", 0, 0, Moot},
    {"help", 'h', 0, "--help"},
    {"version", 0, 0, "--version"},
};

constexpr Flag CReduceFlags[] = {
    {"timing", 0, 0, "--timing"},
    {"abs-timing", 0, 0, "--timing"},
    {"no-kill", 0, 0, Foreign},
    {"no-default-passes", 0, 0, Foreign},
    {"add-pass", 0, 3, Foreign},
    {"remove-pass", 0, 2, Foreign},
};

constexpr Flag CViseFlags[] = {
    {"commands", 'c', 1, "--commands"},
    {"shell", 0, 1, "--shell"},
    {"skip-interestingness-test-check", 's', 0, "--skip-check"},
    {"log-level", 0, 1, Moot},
    {"log-file", 0, 1, "--log-file"},
    {"no-timing", 0, 0, Moot},
    {"timestamp", 0, 0, Moot},
    {"pass-group", 0, 1, Foreign},
    {"pass-group-file", 0, 1, Foreign},
    {"list-passes", 0, 0, "--list-passes"},
    {"remove-pass", 0, 1, Foreign},
    {"start-with-pass", 0, 1, Foreign},
    {"skip-after-n-transforms", 0, 1, Foreign},
    {"stopping-threshold", 0, 1, "--stop-at-share"},
    {"renaming", 0, 0, Moot},
    {"clang-delta-std", 0, 1, "--parser-flags=-std="},
    {"clang-delta-preserve-routine", 0, 1, "--preserve"},
    {"to-utf8", 0, 0, "--to-utf8"},
};

constexpr Flag ChiselFlags[] = {
    {"help", 'h', 0, "--help"},
    {"version", 0, 0, "--version"},
    {"output_dir", 't', 1, "--output"},
    {"save_temp", 's', 0, "--save-temps"},
    {"skip_learning", 'D', 0, Moot},
    {"skip_delay_learning", 'd', 0, Moot},
    {"skip_global", 'g', 0, "--disable-passes declaration,chunk"},
    {"skip_local", 'l', 0, "--disable-passes statement,branch,local,jump"},
    {"skip_dce", 'C', 0, "--disable-passes dead-code"},
    {"skip_global_dep", 'G', 0, "--without slicing"},
    {"skip_local_dep", 'L', 0, "--without screen"},
    {"no_cache", 'c', 0, Foreign},
    {"debug", 'v', 0, "--trace /dev/stderr"},
    {"no_profile", 'p', 0, Moot},
    {"stat", 'S', 0, "--count"},
    {"xref", 'X', 0, "--xref"},
    {"build", 0, 0, "--capture-build"},
};

constexpr Table Tables[] = {
    {"pma-reduce"},
    {"creduce", "2.11.0", "[options] TEST FILE...", "", CReduceFlags},
    {"cvise", "2.11.0", "[options] TEST FILE...", "", CViseFlags},
    // Debloating wants readable code: only deletions, and real names.
    {"chisel", "1.0", "[options] ORACLE FILE... | --build ORACLE -- COMMAND...",
     "--n 1 --tidy --output chisel-out --timeout 1e9 "
     "--passes declaration,chunk,local,statement,branch,jump,dead-code,"
     "blank-lines,format", ChiselFlags},
};
// clang-format on

Dialect pma::chooseDialect(ArrayRef<const char *> &Arguments) {
  StringRef Name =
      Arguments.empty() ? "" : sys::path::filename(Arguments.front());
  size_t Taken = !Arguments.empty();
  if (StringRef First = Arguments.size() > 1 ? Arguments[1] : "";
      First.consume_front("--as="))
    std::tie(Name, Taken) = std::pair(First, 2);
  else if (First == "--as" && Arguments.size() > 2)
    std::tie(Name, Taken) = std::pair(Arguments[2], 3);
  const Table *Found =
      find_if(Tables, [&](const Table &T) { return T.Name == Name; });
  bool IsKnown = Found != std::end(Tables);
  Arguments = Arguments.drop_front(IsKnown ? Taken : !Arguments.empty());
  return IsKnown ? Dialect(Found - Tables) : Dialect::Native;
}

static std::vector<Flag> flagsOf(Dialect D) {
  std::vector<Flag> Flags = Tables[size_t(D)].Own;
  if (D != Dialect::Chisel)
    append_range(Flags, SharedFlags);
  return Flags;
}

/// All three tools take any prefix that fits one flag alone.
static Expected<Flag> findFlag(ArrayRef<Flag> Flags, StringRef Name) {
  std::vector<Flag> Fitting;
  for (const Flag &F : Flags) {
    if (F.Name == Name)
      return F;
    if (F.Name.starts_with(Name))
      Fitting.push_back(F);
  }
  if (Fitting.size() == 1)
    return Fitting.front();
  return failure((Fitting.empty() ? "unknown" : "ambiguous") +
                 Twine(" option '--") + Name + "'; see --help");
}

namespace {

class Translator {
public:
  Translator(Dialect D, ArrayRef<const char *> Arguments, Words &Ignored)
      : D(D), Flags(flagsOf(D)), Rest(Arguments), Ignored(Ignored),
        Options(splitWords(Tables[size_t(D)].Defaults)) {}

  Expected<Words> run() {
    Words Inputs{"--"};
    for (bool InOptions = true; !Rest.empty();) {
      StringRef Word = take();
      if (!InOptions || Word.size() < 2 || !Word.starts_with("-"))
        Inputs.push_back(Word.str());
      else if (Word == "--")
        InOptions = false;
      else if (Error Err = Word.starts_with("--") ? longFlag(Word.substr(2))
                                                  : letters(Word.substr(1)))
        return Err;
    }
    if (D == Dialect::CVise && !Renames)
      Options.emplace_back("--keep-names");
    append_range(Options, Inputs);
    return Options;
  }

private:
  StringRef take() { return std::exchange(Rest, Rest.drop_front()).front(); }

  Error longFlag(StringRef Word) {
    auto [Name, Value] = Word.split('=');
    Expected<Flag> F = findFlag(Flags, Name);
    if (!F)
      return F.takeError();
    return apply(*F, Word.contains('=') ? Words{Value.str()} : Words());
  }

  Error letters(StringRef Word) {
    for (; !Word.empty(); Word = Word.substr(1)) {
      auto F = find_if(Flags, [&](const Flag &Known) {
        return Known.Letter == Word.front();
      });
      if (F == Flags.end())
        return failure("unknown option '-" + Word.take_front() +
                       "'; see --help");
      if (F->Values)
        return apply(*F,
                     Word.size() > 1 ? Words{Word.substr(1).str()} : Words());
      if (Error Err = apply(*F, {}))
        return Err;
    }
    return Error::success();
  }

  Error apply(const Flag &F, Words Values) {
    // C-Reduce's --remove-pass, alone, may lack its second value.
    size_t Needed =
        F.Values == 2 && (Rest.size() < 2 || Rest[1][0] == '-') ? 1 : F.Values;
    while (Values.size() < Needed && !Rest.empty())
      Values.push_back(take().str());
    if (Values.size() != Needed)
      return failure("--" + F.Name +
                     (Needed ? " needs a value" : " takes no value"));
    Renames |= F.Name == "renaming";
    if (F.Name == "log-level" &&
        (Values[0] == "WARNING" || Values[0] == "ERROR"))
      Options.emplace_back("--quiet");
    // This is how users of C-Reduce keep their names.
    if (F.Name == "remove-pass" &&
        StringRef(Values.back()).starts_with("rename"))
      Options.emplace_back("--keep-names");
    else if (F.Meaning == Foreign)
      Ignored.push_back("--" + F.Name.str());
    else if (F.Meaning.ends_with("="))
      Options.push_back(F.Meaning.str() + Values[0]);
    else if (F.Meaning != Moot)
      append_range(Options, concat<std::string>(splitWords(F.Meaning), Values));
    return Error::success();
  }

  Dialect D;
  std::vector<Flag> Flags;
  ArrayRef<const char *> Rest;
  Words &Ignored;
  Words Options;
  bool Renames = false;
};

} // namespace

Expected<Config> pma::parseDialect(Dialect D, ArrayRef<const char *> Arguments,
                                   Words &Ignored) {
  if (D == Dialect::Native)
    return parseCommandLine(Arguments);
  Expected<Words> Ours = Translator(D, Arguments, Ignored).run();
  if (!Ours)
    return Ours.takeError();
  Expected<Config> C = parseCommandLine(
      to_vector(map_range(*Ours, std::mem_fn(&std::string::c_str))));
  if (!C)
    return C;
  C->Speaks = D;
  if (D == Dialect::CReduce && C->Backup != Config::NoBackup)
    C->Backup = Config::InCurrentFolder;
  return C;
}

void pma::printVersion(raw_ostream &OS, Dialect D) {
  // Scripts read the release that we stand in for from the front.
  if (const Table &T = Tables[size_t(D)]; D != Dialect::Native)
    OS << T.Name << ' ' << T.Release << " as imitated by ";
  OS << "pma-reduce " PMA_VERSION " (LLVM " LLVM_VERSION_STRING ")\n";
}

void pma::printDialectHelp(raw_ostream &OS, Dialect D) {
  printVersion(OS, D);
  const Table &T = Tables[size_t(D)];
  OS << "\nusage: " << T.Name << ' ' << T.Usage
     << "\n\nEach flag stands for options that `pma-reduce --help` explains:\n";
  for (const Flag &F : flagsOf(D)) {
    std::string Spelling =
        "--" + F.Name.str() + (F.Letter ? std::string(", -") + F.Letter : "");
    OS << "  " << left_justify(Spelling, 40)
       << (F.Meaning == Foreign ? "ignored, with a notice"
           : F.Meaning == Moot  ? "accepted"
                                : F.Meaning)
       << '\n';
  }
}
