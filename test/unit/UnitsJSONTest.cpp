#include "runtime/units/UnitsJSON.h"
#include "runtime/lexical/Lexical.h"
#include "test/unit/Fakes.h"

using namespace llvm;
using namespace pma;

static std::string written(const Program &P, const UnitList &Units) {
  std::string Text;
  raw_string_ostream OS(Text);
  writeUnits(OS, "caf\xE9.c", P, Units);
  return Text;
}

TEST(UnitsJSON, ReadsWhatItWrote) {
  for (unsigned Seed = 0; Seed < 30; ++Seed) {
    std::mt19937 Random(Seed);
    Program P("#define L \"\xE9\"\nL " + randomCode(Random, 80));
    UnitList Units = addLexicalUnits(Tokens(P), passesUpTo(Last), {});
    EXPECT_EQ(expectedToOptional(readUnits(written(P, Units), P)), Units)
        << Seed;
  }
}

TEST(UnitsJSON, NamesEachFault) {
  Program P("int a;");
  std::string Empty = written(P, {});
  auto Fault = [&](const std::string &Unit) {
    return toString(
        readUnits(Empty.substr(0, Empty.find('[') + 1) + Unit + "]}", P)
            .takeError());
  };
  std::string Head = R"({"id":0,"kind":"token","weight":1,)";
  std::string Edits = R"("edits":[{"begin":0,"end":3}])";
  EXPECT_EQ(Fault(Head + Edits + "}"), "");
  EXPECT_EQ(Fault(R"({"id":0,"kind":"x"})"), "unit 0: unknown kind \"x\"");
  EXPECT_EQ(Fault(Head + R"("edits":[]})"), "unit 0: it has no \"edits\"");
  EXPECT_EQ(Fault(Head + R"("edits":[{"begin":0,"end":7}]})"),
            "unit 0: an edit's \"begin\" and \"end\" are no range of the file");
  EXPECT_EQ(Fault(Head + Edits + R"(,"needs":[1]})"),
            "unit 0: \"needs\" names a unit that does not exist");
  EXPECT_EQ(Fault(Head + Edits + R"(,"parent":0})"),
            "unit 0: its parent does not enclose it");
  EXPECT_EQ(Fault(std::string(100000, '[')), "it is nested more than 64 deep");
}
