#include "runtime/search/evidence/Trail.h"
#include "runtime/search/core/Tuning.h"
#include "test/unit/Fakes.h"

using namespace llvm;
using namespace pma;

using Places = Trail::Places;

/// Each line of the program is one token. The places are given as the numbers
/// of their tokens, so token N is on line N + 1.
static Trail trailOf(StringRef Output) {
  const ParsedText Text(std::make_shared<Program>("a\nb\nc\nd\ne\n"));
  Trail T = Trail::read(readDiagnostics(Output, Text.program(), {"a.c"}), Text);
  for (Places *List : {&T.Path, &T.Mentioned, &T.Entrances})
    for (TokenLabel &Place : *List)
      Place = Text.tokensIn({Place, Place}).Begin;
  return T;
}

TEST(Trail, FollowsTheInstantiations) {
  Trail T = trailOf("a.c:4:1:   required from here\n"
                    "a.c:2:1: error: bad\n"
                    "a.c:5:1: warning: odd\n");
  EXPECT_EQ(T.Path, (Places{1, 3}));
  EXPECT_EQ(T.Entrances, T.Path);
}

TEST(Trail, InlinedCodeIsEnteredAtTheOutermostCall) {
  Trail T = trailOf("    inlined from 'g' at a.c:3:1,\n"
                    "    inlined from 'h' at a.c:5:1:\n"
                    "a.c:1:1: warning: odd\n");
  EXPECT_EQ(T.Path, (Places{0, 2, 4}));
  EXPECT_EQ(T.Entrances, Places{4});
}

TEST(Trail, OfLikeErrorsOnlyWhatTheyShareIsSure) {
  Trail T = trailOf("a.c:4:1:   required from here\n"
                    "a.c:1:1: error: bad\n"
                    "a.c:5:1:   required from here\n"
                    "a.c:1:1: error: bad\n");
  EXPECT_EQ(T.Path, Places{0});
  EXPECT_EQ(T.Mentioned, (Places{0, 0, 3, 4}));
}

TEST(Trail, AFewWarningsTellOnlyWhereToEnter) {
  Trail T = trailOf("a.c:1:1: warning: odd\na.c:2:1: warning: strange\n");
  EXPECT_TRUE(T.Mentioned.empty());
  EXPECT_EQ(T.Entrances, (Places{0, 1}));
}

TEST(Trail, ManyWarningsTellNothing) {
  std::string Output;
  for (size_t I = 0; I <= tuning::FewWarnings; ++I)
    Output += "a.c:1:1: warning: odd\n";
  EXPECT_TRUE(trailOf(Output).Entrances.empty());
}
