#include <algorithm>
#include <memory>
#include <ranges>
#include <vector>

int largest(std::vector<std::shared_ptr<int>> &items) {
  auto value = [](const auto &item) { return *item; };
  std::ranges::sort(items, {}, value);
  return *(items | std::views::reverse | std::views::transform(value)).begin();
}
