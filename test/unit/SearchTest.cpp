#include "runtime/lexical/Lexical.h"
#include "test/unit/Fakes.h"
#include "llvm/Support/xxhash.h"
#include <set>

using namespace llvm;
using namespace pma;

namespace {

/// Checks each program that a search would save.
struct Auditor final : Observer {
  explicit Auditor(Predicate Passes) : Passes(std::move(Passes)) {}
  Error improved(const Tokens &Best) override {
    EXPECT_TRUE(Passes(Best.program()));
    return Error::success();
  }
  Predicate Passes;
};

struct Outcome {
  Program Result;
  Statistics Stats;
  std::vector<std::string> Tested;
  size_t MostInFlight, Cancelled;
};

} // namespace

static Outcome reduceText(StringRef Text, const Predicate &Passes,
                          SearchOptions Options = {}, unsigned Slots = 1) {
  FrontEnd Parser;
  Options.Deterministic = true;
  Options.Passes &= passesUpTo(Last);
  FakeWorkers Pool(Passes, Slots, Options.Seed);
  Auditor Watcher(Passes);
  Session S(Pool, Parser, Watcher, Options, Program(Text));
  reduce(S);
  EXPECT_EQ(toString(S.takeError()), "");
  return {*S.best(), S.Stats, Pool.Tested, Pool.MostInFlight, Pool.Cancelled};
}

/// Needs a few of the text's tokens in order. One text in eight fails anyway,
/// so the predicate is not monotone.
static Predicate randomPredicate(std::mt19937 &Random,
                                 const Program &Original) {
  Tokens Toks(Original);
  std::vector<std::string> Needed;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Needed.empty() || Random() % 12 == 0)
      Needed.push_back(Toks[I].str());
  return [=](const Program &P) {
    Tokens Left(P);
    size_t Found = 0;
    for (TokenIndex I = 0; I < Left.size() && Found < Needed.size(); ++I)
      Found += Left[I] == Needed[Found];
    return P == Original ||
           (Found == Needed.size() && xxh3_64bits(P.text()) % 8);
  };
}

static void expectOneMinimal(const Program &Result, const Predicate &Passes,
                             bool WithGuesses) {
  Tokens Toks(Result);
  for (const Unit &U : addLexicalUnits(Toks, passesUpTo(Last), {})) {
    if (U.pass().has(Guess) && !WithGuesses)
      continue;
    Program Candidate = splice(Result, {pointer_iterator(U.Edits.begin()),
                                        pointer_iterator(U.Edits.end())});
    EXPECT_FALSE(isSmaller(Tokens(Candidate), Toks) && Passes(Candidate))
        << U.pass().Name.str() << " turns\n"
        << Result.file(0).str() << "\ninto\n"
        << Candidate.file(0).str();
  }
}

TEST(Search, AutoEndsInterestingAndOneMinimal) {
  for (unsigned Seed = 0; Seed < 150; ++Seed) {
    SCOPED_TRACE(Seed);
    std::mt19937 Random(Seed);
    std::string Text = "x " + randomCode(Random, 60);
    Predicate Passes = randomPredicate(Random, Program(Text));
    SearchOptions Options;
    Options.Seed = Seed;
    Options.Thorough = Seed % 2;
    if (Seed % 3 == 0)
      Options.Disabled.set(Random() % Options.Disabled.size());
    Outcome O = reduceText(Text, Passes, Options, 1 + Seed % 5);
    EXPECT_TRUE(Passes(O.Result));
    expectOneMinimal(O.Result, Passes, Options.Thorough);
    // Only a cancelled test may be run again.
    EXPECT_LE(O.Tested.size() -
                  std::set(O.Tested.begin(), O.Tested.end()).size(),
              O.Cancelled);
  }
}

// Most successes here come in the sweep, and several at once.
TEST(Search, EndsWhenSuccessesOverlapInTheSweep) {
  for (unsigned Seed = 0; Seed < 200; ++Seed) {
    std::mt19937 Random(Seed);
    Program Original("x " + randomCode(Random, 40));
    Predicate Passes = [&](const Program &P) {
      return P == Original ||
             (P.bytes() > 0 && P.bytes() + 12 > Original.bytes() / 2 &&
              xxh3_64bits(P.text()) % 16 == 0);
    };
    SearchOptions Options;
    Options.Seed = Seed;
    expectOneMinimal(reduceText(Original.file(0), Passes, Options, 8).Result,
                     Passes, /*WithGuesses=*/false);
  }
}

TEST(Search, ListAlgorithmsEndInteresting) {
  for (unsigned Seed = 0; Seed < 60; ++Seed) {
    SCOPED_TRACE(Seed);
    std::mt19937 Random(Seed);
    std::string Text = "x " + randomCode(Random, 50);
    Predicate Passes = randomPredicate(Random, Program(Text));
    SearchOptions Options;
    Options.Seed = Seed;
    Options.Search = Algorithm(1 + Seed % (std::size(AlgorithmNames) - 1));
    Outcome O = reduceText(Text, Passes, Options, 1 + Seed % 3);
    EXPECT_TRUE(Passes(O.Result));
    EXPECT_LT(Tokens(O.Result).count(), Tokens::count(Text));
  }
}

static std::string declarations(unsigned Count) {
  std::string Text;
  for (unsigned I = 0; I < Count; ++I)
    Text += "int v" + std::to_string(I) + " = " + std::to_string(I) + ";\n";
  return Text;
}

static Predicate holds(const std::vector<std::string> &Parts) {
  return [=](const Program &P) {
    return all_of(Parts, [&](const std::string &Part) {
      return P.text().contains(Part);
    });
  };
}

TEST(Search, SameSeedSameTests) {
  Predicate Passes = holds({"v17 ", "v60 "});
  EXPECT_EQ(reduceText(declarations(99), Passes).Tested,
            reduceText(declarations(99), Passes).Tested);
}

TEST(Search, FindsANeedleByBisection) {
  Outcome O = reduceText(declarations(4000), holds({"int v2718 = 2718;"}));
  EXPECT_EQ(O.Result.file(0), "int v2718 = 2718;\n");
  EXPECT_LT(O.Stats.Tests, 60U);
}

TEST(Search, KeepsWhatANeededUnitUses) {
  std::string Text =
      "int base = 1;\n" + declarations(500) + "int top = base;\n";
  auto Passes = [](const Program &P) {
    return P.text().contains("int top = base;") &&
           P.text().contains("int base");
  };
  EXPECT_EQ(reduceText(Text, Passes).Result.file(0),
            "int base\nint top = base;\n");
}

TEST(Search, FillsManyWorkers) {
  std::vector<std::string> Needed;
  for (unsigned I = 0; I < 200; I += 10)
    Needed.push_back("int v" + std::to_string(I) + " =");
  EXPECT_EQ(reduceText(declarations(200), holds(Needed), {}, 16).MostInFlight,
            16U);
}

TEST(Search, PMARunsFewerTestsThanDDMin) {
  SearchOptions Plain, Assessed;
  Plain.Search = Algorithm::DDMin;
  Assessed.Search = Algorithm::PMA;
  Predicate Passes = holds({"v3 ", "v40 ", "v77 ", "v101 "});
  Outcome A = reduceText(declarations(128), Passes, Plain),
          B = reduceText(declarations(128), Passes, Assessed);
  EXPECT_EQ(A.Stats.Skipped, 0U);
  EXPECT_GT(B.Stats.Skipped, 0U);
  EXPECT_LT(B.Stats.Tests, A.Stats.Tests);
}

TEST(Search, RemovesALargeBlockEarly) {
  std::string Needed = declarations(300);
  std::string Text = Needed + "void block() {\n" + declarations(100) + "}\n";
  Outcome O = reduceText(Text, holds({Needed}));
  auto First = find_if(O.Tested, [&](StringRef Candidate) {
    return Candidate.contains(Needed) && !Candidate.contains("block");
  });
  // Long before each of the needed declarations has had its turn.
  EXPECT_LT(First - O.Tested.begin(), 30);
}
