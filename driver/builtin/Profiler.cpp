#include "driver/builtin/Profiler.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include <map>

using namespace llvm;
using namespace pma;

// Valid as C and as C++, and free of headers, which the program may redeclare.
// Every file gets it, so its symbols are weak. Each process adds to the
// profile.
constexpr StringRef Probes = R"(#ifndef __PMA_PROBES
#define __PMA_PROBES
extern char *__pma_getenv(const char *) __asm__("getenv");
extern void *__pma_fopen(const char *, const char *) __asm__("fopen");
extern int __pma_fprintf(void *, const char *, ...) __asm__("fprintf");
extern int __pma_fclose(void *) __asm__("fclose");
__attribute__((weak)) long long __pma_probes[__PMA_COUNT][3];
__attribute__((weak)) long long __pma_seen(int id, long long value) {
  if (!__pma_probes[id][0])
    __pma_probes[id][1] = value;
  __pma_probes[id][0] = 1;
  return __pma_probes[id][2] = value;
}
__attribute__((destructor)) static void __pma_write(void) {
  const char *path = __pma_getenv("PMA_PROFILE");
  void *out = path ? __pma_fopen(path, "a") : 0;
  int id;
  for (id = 0; out && id < __PMA_COUNT; id++)
    if (__pma_probes[id][0])
      __pma_fprintf(out, "%d %lld %lld\n", id, __pma_probes[id][1], __pma_probes[id][2]);
  if (out)
    __pma_fclose(out);
}
#endif
)";

namespace {

class Profiler final : public FrontEnd {
public:
  Profiler(std::unique_ptr<FrontEnd> Parser, const Words &Paths,
           std::string Script, PassSet Enabled,
           std::function<void(const Twine &)> Notice)
      : Parser(std::move(Parser)), Box(Paths, 300), Script(std::move(Script)),
        Enabled(Enabled), Notice(std::move(Notice)) {}

  Analysis analyze(const Tokens &Toks, PassSet Passes,
                   ArrayRef<Span> Masks) override {
    // Each probe joins the search with the pass that it makes surer.
    for (auto [Probe, Blind] : {std::pair(Pass::Unexecuted, Pass::Statements),
                                {Pass::Observed, Pass::Values}})
      if (Enabled[size_t(Probe)] && Passes[size_t(Blind)])
        Passes.set(size_t(Probe));
    Analysis A = Parser->analyze(Toks, Passes, Masks);
    // Probe passes come last, and nothing links to their units.
    auto First =
        find_if(A.Units, [](const Unit &U) { return U.pass().has(Probe); });
    UnitList Probed(std::make_move_iterator(First),
                    std::make_move_iterator(A.Units.end()));
    A.Units.erase(First, A.Units.end());
    if (!Probed.empty())
      if (std::optional<Profile> P = profile(Toks.program(), Probed))
        addUnits(Toks, Probed, *P, A.Units);
    return A;
  }

  Validity screen(const Program &Candidate, ArrayRef<uint32_t> Known,
                  ArrayRef<Span> Masks) override {
    return Parser->screen(Candidate, Known, Masks);
  }
  uint64_t peakMemory() const override { return Parser->peakMemory(); }

private:
  /// The first and last value of each probe that was reached.
  using Profile = std::map<size_t, std::array<int64_t, 2>>;

  std::optional<Profile> profile(const Program &P, const UnitList &Probed) {
    std::vector<Edit> Edits;
    for (Span File : P.files()) {
      File.Begin += P.text(File).starts_with("\xEF\xBB\xBF") ? 3 : 0;
      if (any_of(Probed,
                 [&](const Unit &U) { return File.contains(U.extent()); }))
        Edits.push_back(
            {{File.Begin, File.Begin},
             formatv("#define __PMA_COUNT {0}\n{1}", Probed.size(), Probes)});
    }
    for (auto [Id, U] : enumerate(Probed))
      for (Edit E : drop_begin(U.Edits)) {
        if (size_t Place = E.Text.find('@'); Place != std::string::npos)
          E.Text.replace(Place, 1, std::to_string(Id));
        Edits.push_back(std::move(E));
      }
    Program Instrumented = splice(
        P, {pointer_iterator(Edits.begin()), pointer_iterator(Edits.end())});
    TestRun Run =
        Box.run("export PMA_PROFILE=$TMPDIR/profile\n(\n" + Script +
                    "\n) >\"$TMPDIR/log\" 2>&1 && exec cat \"$PMA_PROFILE\"\n"
                    "status=$?; tail -n 5 \"$TMPDIR/log\"; exit $status",
                Instrumented);
    if (!Run.passed()) {
      Notice("going on without coverage, since its command fails on the "
             "instrumented files: " +
             describeRun(Run));
      return std::nullopt;
    }
    Profile Result;
    for (StringRef Line : split(Run.Output, '\n')) {
      SmallVector<StringRef, 3> Fields;
      Line.split(Fields, ' ');
      size_t Id = 0;
      std::array<int64_t, 2> Values{};
      if (Fields.size() == 3 && to_integer(Fields[0], Id) &&
          to_integer(Fields[1], Values[0]) && to_integer(Fields[2], Values[1]))
        Result[Id] = Values;
    }
    return Result;
  }

  static void addUnits(const Tokens &Toks, const UnitList &Probed,
                       const Profile &P, UnitList &Units) {
    auto Add = [&](const Unit &From, SmallVector<Edit, 1> Edits) {
      Unit U{
          .Kind = From.Kind, .Parent = From.Parent, .Edits = std::move(Edits)};
      for (const Edit &E : U.Edits)
        U.Weight +=
            int32_t(Toks.within(E.Range).size() - Tokens::count(E.Text));
      Units.push_back(std::move(U));
    };
    // Statements come outer first. A jump may enter one that was never started.
    SmallVector<Edit, 1> AllUnexecuted;
    for (auto [Id, U] : enumerate(Probed)) {
      auto Seen = P.lower_bound(Id);
      if (U.Kind == Pass::Unexecuted) {
        bool Ran = Seen != P.end() && Probed[Seen->first].Kind == U.Kind &&
                   U.extent().contains(Probed[Seen->first].extent());
        if (!Ran && (AllUnexecuted.empty() ||
                     !AllUnexecuted.back().Range.contains(U.extent()))) {
          AllUnexecuted.push_back(U.Edits[0]);
          Add(U, {U.Edits[0]});
        }
      } else if (Seen != P.end() && Seen->first == Id) {
        // What is always 0 is a unit of another pass already.
        auto [First, Last] = Seen->second;
        for (int64_t Value :
             ArrayRef(Seen->second).take_back(First == Last ? 1 : 2))
          if (Value)
            Add(U, {{U.extent(), U.Edits[0].Text == "signed"
                                     ? std::to_string(Value)
                                     : std::to_string(uint64_t(Value))}});
      }
    }
    if (AllUnexecuted.size() > 2)
      Add({.Kind = Pass::Unexecuted}, AllUnexecuted);
  }

  std::unique_ptr<FrontEnd> Parser;
  Sandbox Box;
  std::string Script;
  PassSet Enabled;
  std::function<void(const Twine &)> Notice;
};

} // namespace

std::unique_ptr<FrontEnd>
pma::makeProfiler(std::unique_ptr<FrontEnd> Parser, const Words &Paths,
                  std::string Script, PassSet Enabled,
                  std::function<void(const Twine &)> Notice) {
  return std::make_unique<Profiler>(std::move(Parser), Paths, std::move(Script),
                                    Enabled, std::move(Notice));
}
