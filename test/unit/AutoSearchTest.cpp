//===- AutoSearchTest.cpp - Properties of the whole search ----------------===//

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
  checkProperties(8, 0, true, 6);
  checkProperties(16, 0, true, 7);
}
TEST(AutoSearch, WithATestThatIsNotMonotone) {
  checkProperties(1, 8, true, 5);
  checkProperties(4, 8, true, 6);
}
TEST(AutoSearch, WithLinksKnownOnlyFromErrors) {
  checkProperties(1, 0, false, 7);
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
    EXPECT_TRUE(T.S.hasPassedTwice(*T.S.best())) << T.S.best()->text().str();
  }
}
