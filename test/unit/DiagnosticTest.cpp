#include "runtime/text/Diagnostic.h"
#include "runtime/text/Edit.h"
#include "test/unit/Fakes.h"

using namespace llvm;
using namespace pma;

static std::vector<Diagnostic> readFrom(StringRef Output) {
  Program P;
  P.addFile("one\n  two\nthree");
  P.addFile("four\n");
  return readDiagnostics(Output, P, {"src/a.c", "b.h"});
}

TEST(Diagnostics, GCCTellsTheWayFirst) {
  std::vector<Diagnostic> Found =
      readFrom("a.c: In function 'f':\n"
               "    inlined from 'g' at src/a.c:3:2:\n"
               "a.c:2:3: error: 'x' is bad\n"
               "    2 |   two\n"
               "b.h:1:1: note: declared here\n"
               "a.c:1:1: warning: odd\n");
  ASSERT_EQ(Found.size(), 2U);
  EXPECT_TRUE(Found[0].IsError);
  EXPECT_EQ(Found[0].Place, 6U);
  EXPECT_EQ(Found[0].Message, "'x' is bad");
  EXPECT_EQ(Found[0].NotePlaces, (std::vector<uint32_t>{11, 16}));
  EXPECT_EQ(Found[0].InlinedAt, 11U);
  EXPECT_FALSE(Found[1].IsError);
  EXPECT_EQ(Found[1].InlinedAt, NoOffset);
}

TEST(Diagnostics, AnErrorInASystemHeaderKeepsItsMessage) {
  std::vector<Diagnostic> Found =
      readFrom("a.c:2:3:   required from here\n"
               "/usr/include/vector:9:4: error: 'two' is incomplete\n");
  ASSERT_EQ(Found.size(), 1U);
  EXPECT_EQ(Found[0].Place, NoOffset);
  EXPECT_EQ(Found[0].Message, "'two' is incomplete");
  EXPECT_EQ(Found[0].NotePlaces, std::vector<uint32_t>{6});
}

TEST(Diagnostics, NestedNotesBelongToTheErrorAbove) {
  std::vector<Diagnostic> Found =
      readFrom("a.c:2:3: error: no matching function\n"
               "  * there is 1 candidate\n"
               "    * candidate 1: 'void wanted(T)'\n"
               "      a.c:3:1:\n"
               "          3 | three\n");
  ASSERT_EQ(Found.size(), 1U);
  EXPECT_EQ(Found[0].NotePlaces, std::vector<uint32_t>{10});
  EXPECT_TRUE(StringRef(Found[0].Notes).contains("wanted"));
}

TEST(Diagnostics, WarningsDoNotCrowdOutAnError) {
  std::string Output;
  for (int I = 0; I < 500; ++I)
    Output += "a.c:1:1: warning: odd\nb.h:1:1: note: here\n";
  std::vector<Diagnostic> Found = readFrom(Output + "a.c:2:3: error: bad\n");
  ASSERT_GE(Found.size(), 2U);
  EXPECT_EQ(Found.back().Message, "bad");
  EXPECT_EQ(Found[Found.size() - 2].NotePlaces.size(), 1U);
}

TEST(Diagnostics, ACrashComesFirst) {
  EXPECT_EQ(readFrom("a.c:1:1: error: wrong\n"
                     "a.c:2: internal compiler error: in f\n")
                .front()
                .Place,
            6U);
  EXPECT_EQ(readFrom("a.c:1:1: error: wrong\n"
                     "1.\ta.c:3:1: current parser token 'x'\n")
                .front()
                .NotePlaces,
            std::vector<uint32_t>{10});
}

TEST(Diagnostics, ALinkerHasNoPlace) {
  std::vector<Diagnostic> Found =
      readFrom("a.c:(.text+0x5): undefined reference to `f()'\n");
  ASSERT_EQ(Found.size(), 1U);
  EXPECT_EQ(Found[0].Place, NoOffset);
  EXPECT_EQ(Found[0].Message, "undefined reference to `f()'");
}

TEST(Diagnostics, OtherFilesAndWildPlacesDoNoHarm) {
  EXPECT_TRUE(readFrom("data.c:1:1: error: elsewhere\n").empty());
  EXPECT_EQ(readFrom("a.c:99:1: error: x\n").front().Place, NoOffset);
  EXPECT_EQ(readFrom("a.c:1:99999999999: error: x\n").front().Place, 3U);
}

TEST(Diagnostics, PlacesGoBackThroughEdits) {
  for (unsigned Seed = 0; Seed < 100; ++Seed) {
    std::mt19937 Random(Seed);
    Program Old(randomCode(Random, 40));
    auto Place = [&] { return uint32_t(Random() % Old.bytes()); };
    std::vector<Edit> Edits;
    for (const char *Text : {"", "new", ""}) {
      uint32_t Begin = Place();
      Edits.push_back(
          {{Begin, std::min<uint32_t>(Begin + 5, Old.bytes())}, Text});
    }
    OffsetMap Map;
    splice(Old,
           {pointer_iterator(Edits.begin()), pointer_iterator(Edits.end())},
           &Map);
    for (uint32_t Byte = 0; Byte < Old.bytes(); ++Byte)
      if (!Map.touches({Byte, Byte + 1}))
        EXPECT_EQ(Map.origin(Map.map({Byte, Byte + 1}).Begin), Byte) << Seed;
  }
}
