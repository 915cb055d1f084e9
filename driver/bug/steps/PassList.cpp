#include "driver/bug/steps/PassList.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace pma;

StringRef pma::bareName(const NestedPass &Pass) {
  return StringRef(Pass.back()).split('<').first;
}

bool pma::isCalled(const NestedPass &Pass, StringRef Name) {
  auto Letters = [](StringRef Text) {
    std::string Lower = Text.lower();
    erase(Lower, '-');
    return Lower;
  };
  Name.consume_back("Pass");
  return Letters(bareName(Pass)) == Letters(Name);
}

std::vector<NestedPass> pma::parsePasses(StringRef Text) {
  std::vector<NestedPass> Passes;
  NestedPass Open{""};
  int InAngles = 0;
  for (char C : Text.trim().str() + ",") {
    InAngles += (C == '<') - (C == '>');
    if (InAngles || !StringRef("(),").contains(C)) {
      Open.back() += C;
    } else if (C == '(') {
      Open.emplace_back();
    } else {
      if (!Open.back().empty())
        Passes.push_back(Open);
      if (C == ')' && Open.size() > 1)
        Open.pop_back();
      Open.back().clear();
    }
  }
  return Passes;
}

std::string pma::printPasses(ArrayRef<NestedPass> Passes) {
  std::string Text;
  ArrayRef<std::string> Open;
  for (ArrayRef<std::string> Pass : Passes) {
    ArrayRef<std::string> Adaptors = Pass.drop_back();
    for (; Adaptors.take_front(Open.size()) != Open; Open = Open.drop_back())
      Text += ')';
    Text += Text.empty() ? "" : ",";
    for (const std::string &Adaptor : Adaptors.drop_front(Open.size()))
      Text += Adaptor + "(";
    Text += Pass.back();
    Open = Adaptors;
  }
  return Text + std::string(Open.size(), ')');
}
