//===- AutoSearchTest.cpp - Properties of the whole search ----------------===//

#include "runtime/search/core/UnitSupply.h"
#include "test/unit/Toy.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;
using namespace pma;

/// Wants valid code that holds all of \p Parts. One in \p Erratic of those
/// texts fails anyway, so that a subset of a failure may pass.
static Predicate wanting(const std::vector<std::string> &Parts,
                         const Program &Original, unsigned Erratic) {
  return [=](const Program &P) {
    return P == Original ||
           (ToyParser::errorsOf(P).empty() &&
            all_of(Parts,
                   [&](StringRef Part) { return P.text().contains(Part); }) &&
            (!Erratic || xxh3_64bits(P.text()) % Erratic));
  };
}

static void expectOneMinimal(const Program &Result, const Predicate &Passes) {
  Tokens Toks(Result);
  for (const Unit &U : ToyParser().analyze(Toks, {}, {}).Units)
    EXPECT_FALSE(Passes(splice(Result, {&U.primary()})))
        << Result.text(U.extent()).str();
}

/// The search needs a bisection for each of the K wanted lines among N, and a
/// sweep of what is left. The bound is \p Factor times that.
static void checkProperties(unsigned Slots, unsigned Erratic, bool HasLinks,
                            double Factor) {
  for (unsigned Seed = 0; Seed < 40; ++Seed) {
    SCOPED_TRACE(Seed);
    std::mt19937 Random(Seed);
    unsigned N = 20 + Random() % 400, K = 1 + Random() % 6;
    std::string Text = randomToy(Random, N);
    std::vector<std::string> Parts;
    for (unsigned I = 0; I < K; ++I)
      Parts.push_back(nameOf(Random() % N) + " =");
    Predicate Passes = wanting(Parts, Program(Text), Erratic);
    Toy T(Text, Passes, Slots, Seed);
    T.Parser.HasLinks = HasLinks;
    reduce(T.S);
    ASSERT_EQ(toString(T.S.takeError()), "");
    const Program &Result = *T.S.best();
    EXPECT_TRUE(Passes(Result));
    expectOneMinimal(Result, Passes);
    if (!Erratic)
      EXPECT_LE(T.S.bestTokens(), 4 * K);
    size_t Left = ToyParser().analyze(Tokens(Result), {}, {}).Units.size();
    EXPECT_LE(T.S.Stats.Tests, Factor * (K * std::log2(N) + double(Left)));
  }
}

TEST(AutoSearch, WithOneWorker) { checkProperties(1, 0, true, 3); }
TEST(AutoSearch, WithResultsOutOfOrder) {
  checkProperties(2, 0, true, 4);
  checkProperties(8, 0, true, 7);
  checkProperties(16, 0, true, 9);
}
TEST(AutoSearch, WithATestThatIsNotMonotone) {
  checkProperties(1, 8, true, 5);
  checkProperties(4, 8, true, 9);
}
TEST(AutoSearch, WithLinksKnownOnlyFromErrors) {
  checkProperties(1, 0, false, 7);
}

TEST(AutoSearch, AGuessAtASmallTextLeavesASlowParsePutOff) {
  // The long number makes the text large enough for a parse to count as slow.
  Toy T("v0 = " + std::string(16 << 20, '1') + " ;\nv1 = 1 ;\n");
  T.S.Options.Deterministic = false;
  T.S.Options.Passes.set(size_t(Pass::Chunks));
  T.S.tests().assumePassed(0.001);
  UnitSupply Supply(T.S);
  ParsedText Large(T.S.best()),
      Small(std::make_shared<const Program>("v1 = 1 ;\n"));
  Supply.parse(Small);
  EXPECT_TRUE(Small.hasAST());
  Supply.parse(Large);
  EXPECT_FALSE(Large.hasAST());
  // Once the lexical units are used up, the parse is made after all.
  EXPECT_TRUE(Supply.widened(Large).value_or(Large).hasAST());
}

TEST(AutoSearch, ManyWorkersCheckTheResultWhileTheyLayItOut) {
  // The sweep of some of these results fills its last round.
  for (unsigned Lines = 1; Lines <= 20; ++Lines) {
    SCOPED_TRACE(Lines);
    std::string Text = "gone = 1 ;\n";
    std::vector<std::string> Parts;
    for (unsigned I = 0; I < Lines; ++I)
      Text += Parts.emplace_back(nameOf(I) + " =") + " 1 ;\n";
    Toy T(Text, wanting(Parts, Program(Text), 0), /*Slots=*/4, Lines);
    T.S.Options.Passes.set(size_t(Pass::Format));
    reduce(T.S);
    EXPECT_TRUE(T.S.tests().hasPassedTwice(*T.S.best()))
        << T.S.best()->text().str();
  }
}

namespace {

/// A test with all the troubles of a real one. It hangs without the line
/// `ends`. Its compiler needs the line `hidden`, and says so. Only its
/// checkpoints know that the line `sound` has to stay.
struct TroubledTest final : Workers, Observer {
  TroubledTest(Predicate Passes, const Program &Original, unsigned Slots,
               unsigned Seed)
      : Pool(std::move(Passes), Slots, Seed),
        Saved(std::make_shared<Program>(Original)), Random(Seed) {}

  unsigned slots() const override { return Pool.slots(); }
  void cancel(TestId Id) override { Pool.cancel(Id); }
  Error start(TestId Id, std::shared_ptr<const Program> Candidate,
              TestRequest Request) override {
    Texts[Id] = Candidate;
    return Pool.start(Id, Candidate, Request);
  }
  Expected<std::optional<TestRun>> wait(double Seconds) override {
    TestRun Run = cantFail(Pool.wait(Seconds)).value_or(TestRun());
    StringRef Text = Texts[Run.Id]->text();
    if (Run.How == TestRun::Cancelled)
      return Run;
    if (!Text.contains("hidden =")) {
      Run.Code = 1;
      Run.Diagnostics = {{.Message = "no 'hidden'"}};
    } else if (!Text.contains("ends =")) {
      Run.How = TestRun::TimedOut;
    } else if (Checkpoints && !Text.contains("sound =")) {
      Run.Code = 1;
    }
    return Run;
  }

  Error improved(const Tokens &Best) override {
    Chain.push_back(std::make_shared<Program>(Best.program()));
    return Error::success();
  }
  /// Once one has failed, the test has its check too, as a built-in one does.
  Expected<std::shared_ptr<const Program>> checkpoint(bool IsLast) override {
    if (!IsLast && Random() % 8)
      return nullptr;
    for (const auto &Text : std::exchange(Chain, {})) {
      if (!Text->text().contains("sound =")) {
        ++Checkpoints;
        return Saved;
      }
      Saved = Text;
    }
    return nullptr;
  }

  FakeWorkers Pool;
  std::map<TestId, std::shared_ptr<const Program>> Texts;
  std::vector<std::shared_ptr<const Program>> Chain;
  std::shared_ptr<const Program> Saved;
  std::mt19937 Random;
  /// How many have failed.
  unsigned Checkpoints = 0;
};

} // namespace

TEST(AutoSearch, WithCutOffsErrorsAndFailedCheckpoints) {
  for (unsigned Seed = 0; Seed < 120; ++Seed) {
    SCOPED_TRACE(Seed);
    std::mt19937 Random(Seed);
    const unsigned N = 20 + Random() % 200;
    const std::string Wanted = nameOf(Random() % N) + " =";
    const Program Original("ends = 1 ;\n" + randomToy(Random, N) +
                           "hidden = 1 ;\nsound = 1 ;\n");
    TroubledTest Test(wanting({Wanted}, Original, 0), Original, 1 + Seed % 7,
                      Seed);
    ToyParser Parser;
    Parser.HasLinks = Seed % 2;
    Session S(Test, Parser, Test, toyOptions(Seed), Original);
    S.tests().assumePassed(1);
    reduce(S);
    ASSERT_EQ(toString(S.takeError()), "");
    EXPECT_EQ(S.best()->file(0),
              "ends = 1 ;\n" + Wanted + " 1 ;\nhidden = 1 ;\nsound = 1 ;\n");
    EXPECT_EQ(*Test.Saved, *S.best());
    EXPECT_GE(Test.Checkpoints, 1U);
    EXPECT_GE(S.Stats.LeftUnending, 1U);
    EXPECT_TRUE(Test.Pool.isIdle());
  }
}
