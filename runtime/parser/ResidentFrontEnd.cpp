//===- ResidentFrontEnd.cpp - Survives the failures of pma-parser ---------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/parser/Protocol.h"
#include "runtime/support/Clock.h"
#include "runtime/support/Process.h"
#include "llvm/ADT/StringSet.h"
#include <cmath>

using namespace llvm;
using namespace pma;

namespace {

class ResidentFrontEnd final : public FrontEnd {
public:
  explicit ResidentFrontEnd(ResidentOptions Options)
      : Options(std::move(Options)) {}
  ~ResidentFrontEnd() override { stopParser(); }

  Analysis analyze(const Tokens &Toks, PassSet Passes,
                   ArrayRef<Span> Masks) override {
    if (Toks.size() >= RetryBelow)
      return {};
    if (Toks.size() < BrokenAt * Retry)
      Broken.reset();
    // Masks hide code from the passes, so now and then try without them.
    bool Unmask = Toks.size() < MaskedAt * Retry;
    double Start = now();
    Analysis Best = analyzeAs(Options.Readings.front(), Toks, Passes,
                              Unmask ? ArrayRef<Span>() : Masks);
    // Each other reading costs a parse, and the few errors in a large text
    // mostly go with its dead code.
    constexpr size_t Large = 100000, TokensPerError = 1000;
    if (Toks.size() < Large || flaws(Best) > Toks.size() / TokensPerError)
      chooseReading(Toks, Passes, Best);
    // A parse that was given up says nothing about the text.
    if (Options.ShouldStop())
      return Best;
    AnalysisSeconds = now() - Start;
    if (!Best.Masks.empty())
      notice("Clang crashes or hangs on the input; parsing around that place");
    if (Best.Masks.empty() || Masks.empty() || Unmask)
      MaskedAt = Best.Masks.empty() ? 0 : Toks.size();
    if (!Best.HasAST) {
      RetryBelow = Toks.size() * Retry;
      if (!Missing)
        notice(
            "Clang cannot parse the input; using lexical units until it can" +
            describeLimits());
    }
    return Best;
  }

  void prefetch(const Program &P, PassSet Passes) override {
    ParseRequest Request = requestFor(Options.Readings.front(), P, Passes, {});
    if (startParser(Options.Readings.front()) &&
        sendMessage(Parser->channel(), Request))
      Prefetched = {P.digest(), Passes};
  }

  Diagnosis diagnose(const Program &Candidate, ArrayRef<uint32_t> Known,
                     ArrayRef<Span> Masks, uint32_t Enough) override {
    ParseRequest Request =
        requestFor(Options.Readings.front(), Candidate, {}, Masks);
    // A candidate is no harder than the text that it comes from, unless it
    // hangs.
    Request.Seconds =
        uint32_t(std::min<double>(Request.Seconds, 2 + 3 * AnalysisSeconds));
    Request.EnoughErrors = Enough;
    Request.Known = Known;
    ParseReply Reply =
        ask(Options.Readings.front(), std::move(Request), Candidate);
    if (!Reply.Parsed)
      return {};
    std::vector<uint32_t> Excess;
    std::set_difference(Reply.Errors.begin(), Reply.Errors.end(), Known.begin(),
                        Known.end(), std::back_inserter(Excess));
    erase_if(Reply.Diagnostics, [&](const Diagnostic &D) {
      return !binary_search(Excess, D.Kind);
    });
    return {Excess.empty() ? Validity::Valid : Validity::Invalid,
            std::move(Reply.Diagnostics)};
  }

  uint64_t peakMemory() const override { return PeakMemory; }

private:
  /// What failed is tried again at this share of the size.
  static constexpr double Retry = 0.7;
  static constexpr unsigned MaxCrashes = 5;

  static size_t flaws(const Analysis &A) {
    return A.HasAST ? A.Errors.size() : SIZE_MAX;
  }

  /// Keeps the reading with the fewest errors. \p Best is that of the first.
  void chooseReading(const Tokens &Toks, PassSet Passes, Analysis &Best) {
    for (size_t I = 1; I < Options.Readings.size() && flaws(Best); ++I) {
      // A wrong reading garbles the AST, on which passes can take very long.
      Analysis Other = analyzeAs(Options.Readings[I], Toks, {}, {},
                                 Best.HasAST ? flaws(Best) : 0);
      if (flaws(Other) < flaws(Best)) {
        Best = analyzeAs(Options.Readings[I], Toks, Passes, Other.Masks);
        std::swap(Options.Readings[0], Options.Readings[I]);
      }
    }
    if (!Options.ShouldStop())
      Options.Readings.resize(1);
  }

  Analysis analyzeAs(const WayToParse &As, const Tokens &Toks, PassSet Passes,
                     std::vector<Span> Masks, uint32_t EnoughErrors = 0) {
    for (unsigned Crashes = 0; Crashes < MaxCrashes; ++Crashes) {
      ParseRequest Request =
          requestFor(As, Toks.program(), Passes & ~Broken, Masks);
      Request.EnoughErrors = EnoughErrors;
      ParseReply Reply = ask(As, std::move(Request), Toks.program());
      if (Reply.Parsed)
        return {true, std::move(Reply.Units), std::move(Reply.Errors), Masks,
                std::move(Reply.Diagnostics)};
      if (Reply.CrashedPass && !infoOf(*Reply.CrashedPass).isStructural()) {
        Broken.set(size_t(*Reply.CrashedPass));
        BrokenAt = Toks.size();
        notice("the pass '" + infoOf(*Reply.CrashedPass).Name +
               "' crashes or hangs on the input; going on without it");
        continue;
      }
      if (Reply.CrashOffset == NoOffset) {
        // Killed from outside, perhaps: that deserves one more try.
        if (Crashes)
          break;
        continue;
      }
      Span Culprit = fragmentAround(Toks, Toks.at(Reply.CrashOffset + 1) - 1);
      if (!Culprit || is_contained(Masks, Toks.bytes(Culprit)))
        break;
      // Without its head, `T x(a, b);` or `f(a, b);` still tells of a and b.
      Span Head{Culprit.Begin, Toks.partner(Culprit.End - 2)};
      bool Spare = Toks[Culprit.End - 2] == ")" && Culprit.contains(Head.End) &&
                   Head && Toks[Head.End + 1] != ")" &&
                   none_of(Masks, [&](Span Mask) {
                     return Mask.overlaps(Toks.bytes(Culprit));
                   });
      Masks.push_back(Toks.bytes(Spare ? Head : Culprit));
    }
    return {};
  }

  static ParseRequest requestFor(const WayToParse &As, const Program &P,
                                 PassSet Passes, ArrayRef<Span> Masks) {
    ParseRequest Request{
        As.Files, {}, Masks, Passes, secondsToParse(P.bytes())};
    for (Span File : P.files())
      Request.Contents.push_back(P.text(File).str());
    return Request;
  }

  /// \p Request is about \p P.
  ParseReply ask(const WayToParse &As, ParseRequest Request, const Program &P) {
    bool IsSent =
        Prefetched && *Prefetched == std::pair(P.digest(), Request.Passes);
    if (std::exchange(Prefetched, std::nullopt) && !IsSent)
      stopParser();
    if (!startParser(As))
      return {};
    ParseReply Reply;
    // The parser keeps its own time; this limit is for when it cannot.
    IsSent = IsSent || sendMessage(Parser->channel(), Request);
    Request.Contents.clear();
    bool Answered = IsSent && awaitReply(now() + 4.0 * Request.Seconds) &&
                    receiveMessage(Parser->channel(), Reply);
    Reply.Parsed &= Answered;
    PeakMemory = std::max(PeakMemory, Reply.PeakMemory);
    if (!Reply.Parsed)
      stopParser();
    return Reply;
  }

  bool awaitReply(double Deadline) const {
    while (now() < Deadline && !Options.ShouldStop())
      if (waitForInput(Parser->channel(), 0.1))
        return true;
    return false;
  }

  bool startParser(const WayToParse &As) {
    if (Missing || Options.ShouldStop())
      return false;
    if (std::exchange(ParserPath, As.Parser) != As.Parser)
      stopParser();
    if (!Parser)
      if (Error Err = Helper::start(ParserPath).moveInto(Parser)) {
        notice(toString(std::move(Err)) + "; using lexical units");
        Missing = true;
      }
    return !Missing;
  }

  void stopParser() {
    if (Parser)
      Parser->kill();
    Parser.reset();
  }

  void notice(const Twine &Message) {
    if (Told.insert(Message.str()).second)
      Options.Notice(Message);
  }

  ResidentOptions Options;
  std::unique_ptr<Helper> Parser;
  std::string ParserPath;
  uint64_t PeakMemory = 0;
  bool Missing = false;
  /// Each kind of fallback is told once.
  StringSet<> Told;
  double RetryBelow = NoToken;
  double MaskedAt = 0, BrokenAt = 0;
  double AnalysisSeconds = HUGE_VAL;
  PassSet Broken;
  /// The request that the parser is at, or has answered, unasked.
  std::optional<std::pair<Digest, PassSet>> Prefetched;
};

} // namespace

std::unique_ptr<FrontEnd> pma::makeResidentFrontEnd(ResidentOptions Options) {
  return std::make_unique<ResidentFrontEnd>(std::move(Options));
}
