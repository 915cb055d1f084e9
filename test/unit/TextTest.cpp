#include "runtime/lexical/Lexical.h"
#include "test/unit/Fakes.h"

using namespace llvm;
using namespace pma;

/// Replaces the first occurrence of each key.
static std::string
edited(StringRef Text,
       std::initializer_list<std::pair<StringRef, StringRef>> Changes) {
  std::vector<Edit> Edits;
  for (auto [Old, New] : Changes) {
    uint32_t Begin = Text.find(Old);
    Edits.push_back({{Begin, uint32_t(Begin + Old.size())}, New.str()});
  }
  return splice(Program(Text), {pointer_iterator(Edits.begin()),
                                pointer_iterator(Edits.end())})
      .file(0)
      .str();
}

TEST(Splice, KeepsTokensApart) {
  EXPECT_EQ(edited("return(x);", {{"(", ""}, {")", ""}}), "return x;");
  EXPECT_EQ(edited("a-(b)", {{"(b)", "-1"}}), "a- -1");
  EXPECT_EQ(edited("a/(*p)", {{"(", ""}, {")", ""}}), "a/ *p");
}

TEST(Splice, TakesEmptiedLinesButJoinsNone) {
  EXPECT_EQ(edited("a;\n  b;\r\nc;\n", {{"b;", ""}}), "a;\nc;\n");
  EXPECT_EQ(edited("#define A b\nc;\n", {{"b", ""}}), "#define A\nc;\n");
}

TEST(Splice, LetsNoBlankLinesAddUp) {
  EXPECT_EQ(edited("a;\n\nb;\n\nc;\n", {{"b;", ""}}), "a;\n\nc;\n");
  EXPECT_EQ(edited("a;\n\nb;\n", {{"a;", ""}}), "b;\n");
  EXPECT_EQ(edited("a;\nb;\n\nc;\n", {{"b;", ""}}), "a;\n\nc;\n");
}

TEST(Splice, OuterEditsWinAndCrossingOnesJoin) {
  EXPECT_EQ(edited("f(a+b);", {{"a", "1"}, {"a+b", "0"}}), "f(0);");
  EXPECT_EQ(edited("f(a,b);", {{"a,", ""}, {",b", ""}}), "f();");
}

TEST(Splice, KeepsFilesApart) {
  Program P("one");
  P.addFile("two");
  Edit First{{0, 3}, ""}, Second{{4, 7}, "Two"};
  Program Result = splice(P, {&First, &Second});
  EXPECT_EQ(Result.file(0), "");
  EXPECT_EQ(Result.file(1), "Two");
}

TEST(Splice, MapsWhatItLeavesAlone) {
  for (unsigned Seed = 0; Seed < 200; ++Seed) {
    std::mt19937 Random(Seed);
    Program P(randomCode(Random, 40));
    Tokens Toks(P);
    std::vector<Edit> Edits;
    for (TokenIndex I = 0; I + 3 < Toks.size(); I += 1 + Random() % 8)
      Edits.push_back({Toks.bytes({I, TokenIndex(I + Random() % 3)}),
                       Random() % 2 ? "" : "new"});
    OffsetMap Map;
    Program Result = splice(
        P, {pointer_iterator(Edits.begin()), pointer_iterator(Edits.end())},
        &Map);
    for (TokenIndex I = 0; I < Toks.size(); ++I) {
      bool Edited = any_of(Edits, [&](const Edit &E) {
        return E.Range.overlaps(Toks.bytes(I));
      });
      EXPECT_EQ(Map.touches(Toks.bytes(I)), Edited) << Seed;
      EXPECT_TRUE(Edited || Result.text(Map.map(Toks.bytes(I))) == Toks[I])
          << Seed;
    }
  }
}

TEST(Tokens, CountsAsACompilerDoes) {
  EXPECT_EQ(Tokens::count("a >> 1 /* no */ + R\"(x y)\" // no"), 5U);
  EXPECT_EQ(Tokens::count("\xEF\xBB\xBFint caf\xC3\xA9;"), 3U);
}

TEST(Tokens, PairsBracketsAroundDamage) {
  Program P("{ ( }\n#define A {\n[ ] )");
  Tokens Toks(P);
  EXPECT_EQ(Toks.partner(0), 2U);
  EXPECT_EQ(Toks.partner(1), NoToken);
  EXPECT_EQ(Toks.partner(6), NoToken);
  EXPECT_EQ(Toks.partner(7), 8U);
  EXPECT_EQ(Toks.partner(9), NoToken);
}

TEST(Tokens, OrdersByTokensThenBytesThenText) {
  auto Smaller = [](StringRef A, StringRef B) {
    return isSmaller(Tokens(Program(A)), Tokens(Program(B)));
  };
  EXPECT_TRUE(Smaller("lengthy", "a;"));
  EXPECT_TRUE(Smaller("z;", "aa;"));
  EXPECT_TRUE(Smaller("a;", "b;"));
  EXPECT_FALSE(Smaller("a;", "a;"));
}

TEST(Fragments, EndAtSemicolonsAndBlocks) {
  Program P("struct S { int a; } s; int f() { if (a) {} else {} } S::S() : "
            "a{1} {} int b[] = {1}, c;");
  Tokens Toks(P);
  std::vector<std::string> Found;
  for (Span S : splitIntoFragments(Toks, Toks.files()[0]))
    Found.push_back(Toks.text(S).str());
  EXPECT_EQ(Found, (std::vector<std::string>{"struct S { int a; } s;",
                                             "int f() { if (a) {} else {} }",
                                             "S::S() : a{1} {}",
                                             "int b[] = {1}, c;"}));
}

TEST(Lexical, SurvivesDeepNesting) {
  constexpr size_t Depth = 20000;
  for (StringRef Pair : {"()", "{}"}) {
    Program P(std::string(Depth, Pair[0]) + std::string(Depth, Pair[1]));
    EXPECT_GE(addLexicalUnits(Tokens(P), PassSet().set(), {}).size(), Depth);
  }
}
