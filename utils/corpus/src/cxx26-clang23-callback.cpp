// Calibrates a sensor at three reference points.
#include <algorithm>
#include <numeric>
#include <optional>
#include <ranges>
#include <vector>

struct Fit {
  double slope, offset;
  double operator()(this const Fit &self, double raw) { return self.slope * raw + self.offset; }
};

std::optional<Fit> calibrate(int measure(const int &)) {
  std::vector<double> readings;
  template for (auto reading : {measure(0), measure(50), measure(100)})
    readings.push_back(reading + measure(0));
  if (std::ranges::adjacent_find(readings, std::greater_equal()) != readings.end())
    return std::nullopt;
  double mean = std::accumulate(readings.begin(), readings.end(), 0.0) / readings.size();
  double slope = 100 / (readings.back() - readings.front());
  return Fit{slope, 50 - slope * mean};
}
