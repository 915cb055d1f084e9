// A parser whose state is private to the function that makes it.
#include <charconv>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

inline auto make_parser(char separator) {
  struct Parser {
    struct State;
    char separator;
    std::shared_ptr<State> state;
  };
  return Parser{separator, nullptr};
}

using Parser = decltype(make_parser(','));

struct Parser::State {
  std::vector<int> numbers;
  std::optional<std::size_t> bad_column;
};

std::vector<int> parse(Parser &parser, std::string_view line) {
  parser.state = std::make_shared<Parser::State>();
  while (!line.empty()) {
    int number = 0;
    auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), number);
    if (error != std::errc())
      parser.state->bad_column = parser.state->numbers.size();
    parser.state->numbers.push_back(number);
    auto next = line.find(parser.separator);
    line.remove_prefix(next == line.npos ? line.size() : next + 1);
  }
  return parser.state->numbers;
}
