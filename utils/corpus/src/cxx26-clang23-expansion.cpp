// Writes the settings of a printer as lines of text.
#include <algorithm>
#include <format>
#include <map>
#include <string>
#include <vector>

struct Margins {
  int top = 20, bottom = 25, left = 15, right = 15;
};

class Sheet {
  std::map<std::string, int> values;

public:
  void set(this Sheet &self, const std::string &name, int value) { self.values[name] = value; }
  std::vector<std::string> lines(this const Sheet &self) {
    std::vector<std::string> text;
    for (const auto &[name, value] : self.values)
      text.push_back(std::format("{} = {}", name, value));
    std::ranges::sort(text);
    return text;
  }
};

template <class... Sizes> int first_of(Sizes... sizes) { return sizes...[0]; }

std::vector<std::string> describe(int copies, bool narrow) {
  Sheet sheet;
  sheet.set("copies", first_of(copies, 1));
  int side = 0;
  template for (const int &width : [narrow] {
    Margins margins;
    if (narrow)
      margins.left = margins.right = 5;
    return margins;
  }()) {
    sheet.set(std::format("margin{}", side++), width);
  }
  return sheet.lines();
}
