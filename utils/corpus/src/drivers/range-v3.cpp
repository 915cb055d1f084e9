#include <range/v3/numeric/accumulate.hpp>
#include <range/v3/view/iota.hpp>
#include <range/v3/view/transform.hpp>

int sum_of_squares(int n) {
  auto square = [](int x) { return x * x; };
  return ranges::accumulate(ranges::views::iota(0, n) | ranges::views::transform(square), 0);
}
