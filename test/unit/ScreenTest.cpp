#include "runtime/search/core/Tuning.h"
#include "test/unit/ToySearch.h"

using namespace llvm;
using namespace pma;

namespace {

struct Screening : ToySearch {
  Move moveOf(ArrayRef<StringRef> Names) {
    Move M(position().At, {});
    for (StringRef Name : Names)
      M.Members.emplace_back(line(Name)).Validity = 0.5;
    return M;
  }
  bool admit(Move &M) { return Tools.Screening.admit(M, FourLines.size()); }
  bool wantsAudit(uint32_t ErrorKind) {
    return Tools.Screening.wantsAudit(ErrorKind, text());
  }
};

} // namespace

TEST_F(Screening, TakesOutTheMemberThatAnErrorIsAbout) {
  Move M = moveOf({"v2", "v0"});
  EXPECT_TRUE(admit(M));
  EXPECT_EQ(namesIn(M), "v2");
  EXPECT_EQ(M.Screened, Validity::Valid);
  EXPECT_TRUE(position().At->hasSameError(line("v0").Unit));
  EXPECT_EQ(T.Parser.Parses, 2U);
}

TEST_F(Screening, RevivesWhatASliceMisses) {
  Move M = moveOf({"v2", "v1", "v0"});
  M.IsSlice = true;
  EXPECT_FALSE(admit(M) && namesIn(M) != "v2");
  EXPECT_TRUE(Tools.Learned.isHeld(line("v1").Key));
  EXPECT_FALSE(Tools.Learned.isHeld(line("v2").Key));
}

TEST_F(Screening, LetsTheTestJudgeASliceOfATextThatItMisreads) {
  T.Parser.Misreads = true;
  ParsedText Misread = text();
  Tools.Supply.parse(Misread);
  Texts.replaceUnits(*Texts.tip(), std::move(Misread));
  Move M = moveOf({"v3", "v2"});
  M.IsSlice = true;
  EXPECT_TRUE(admit(M));
  EXPECT_EQ(namesIn(M), "v3v2");
  EXPECT_EQ(M.Screened, Validity::Unknown);
  EXPECT_EQ(T.Parser.Parses, 1U);
}

TEST_F(Screening, ParsesOnlyIfThatCostsLessThanItSaves) {
  Move M = moveOf({"v0"});
  EXPECT_TRUE(Tools.Screening.admit(M, /*Bytes=*/1 << 30));
  EXPECT_EQ(T.Parser.Parses, 0U);
  EXPECT_FALSE(admit(M));
  EXPECT_EQ(T.Parser.Parses, 1U);
}

TEST_F(Screening, OnceConvincedAuditsEachKindOfErrorOnce) {
  for (unsigned I = 0; I < tuning::ConvincingRefusals; ++I) {
    EXPECT_TRUE(wantsAudit(1));
    Tools.Screening.startAudit(1);
    Tools.Screening.audited(/*Passed=*/false);
  }
  EXPECT_FALSE(wantsAudit(1));
  EXPECT_TRUE(wantsAudit(2));
}

TEST_F(Screening, LetsTheTestJudgeOnceInvalidCodeHasPassed) {
  Tools.Screening.audited(/*Passed=*/true);
  Move M = moveOf({"v0"});
  EXPECT_TRUE(admit(M));
  EXPECT_EQ(M.Screened, Validity::Invalid);
  EXPECT_FALSE(Tools.Screening.isConvinced());
}
