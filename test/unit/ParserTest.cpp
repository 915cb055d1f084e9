#include "runtime/parser/FrontEnd.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/raw_ostream.h"
#include "gtest/gtest.h"

using namespace llvm;
using namespace pma;

TEST(Parser, ReadsTheHeadersOnceForAllTextsThatStartAlike) {
  SmallString<128> Header;
  int Descriptor = -1;
  ASSERT_FALSE(sys::fs::createTemporaryFile("known", "h", Descriptor, Header));
  raw_fd_ostream(Descriptor, /*shouldClose=*/true) << "int known;\n";
  const std::string Self = sys::fs::getMainExecutable("", nullptr),
                    Include = ("#include \"" + Header + "\"\n").str();
  std::unique_ptr<FrontEnd> Parser =
      makeResidentFrontEnd({{{sys::path::parent_path(Self).str() +
                                  "/../../libexec/pma-reduce/pma-parser",
                              {{"a.c", {"-xc"}}}}},
                            [](const Twine &) {},
                            [] { return false; }});
  auto PlacesOfErrors = [&](const std::string &Text) {
    std::vector<size_t> Places;
    for (const Diagnostic &D :
         Parser->diagnose(Program(Text), {}, {}, 0).Errors)
      Places.push_back(D.Place);
    return Places;
  };
  using Places = std::vector<size_t>;
  EXPECT_EQ(PlacesOfErrors(Include + "int *p = &known;"), Places());

  // From now on, only a parse that goes on from the first one has the header.
  ASSERT_FALSE(sys::fs::remove(Header));
  EXPECT_EQ(PlacesOfErrors(Include + "int *p = &known, *q = &other;"),
            Places{Include.size() + 23});
  EXPECT_EQ(
      PlacesOfErrors(Include + "\n\n_Static_assert(__LINE__ == 4, \"\");"),
      Places());
  const Program Short(Include + "int a;");
  EXPECT_EQ(Parser
                ->analyze(Tokens(Short),
                          PassSet().set(size_t(Pass::Declarations)), {})
                .Units.size(),
            1U);
  EXPECT_FALSE(PlacesOfErrors("\n" + Include + "int *p = &known;").empty());
}
