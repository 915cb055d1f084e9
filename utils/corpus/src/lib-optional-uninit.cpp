// Follows weights that may be missing.
#include <optional>
#include <string>
#include <variant>
#include <functional>
#include <memory>

struct Row {
  std::optional<int> limit;
  std::optional<std::string> name;
};

int source();
void sink(int);
bool more();
std::optional<double> weigh(int);

void run(std::function<void(double)> f) {
  std::optional<double> last;
  std::optional<std::unique_ptr<int>> held;
  while (more()) {
    auto w = weigh(source());
    if (last && w && *last < *w)
      f(*last);
    if (source()) {
      last = w;
      held = std::make_unique<int>(source());
    } else
      last.reset();
    if (held)
      sink(**held);
  }
  std::variant<int, std::string> v = std::string("x");
  if (more())
    v = 3;
  auto u = std::move(v);
  sink(u.index());
}
