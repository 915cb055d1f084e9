// Mixes the channels of an audio console.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <print>
#include <string>
#include <vector>

class Channel {
  double gains[4] = {0.5};

public:
  constexpr ~Channel() {}
  constexpr double level(const double *samples) const {
    return gains[0] * samples[0] + gains[1] * samples[1];
  }
};

constexpr double mix(const double *samples) {
  Channel channels[3] = {};
  double sum = 0;
  for (const Channel &channel : channels)
    sum += channel.level(samples);
  return sum;
}

constexpr double test_tone[] = {2, 0};
static_assert(mix(test_tone) == 3);

int main() {
  std::vector<std::array<double, 2>> frames;
  for (int time = 1; time < 6; time++)
    frames.push_back({std::sin(time * 0.3), std::cos(time * 0.3)});
  std::vector<double> levels;
  std::ranges::transform(frames, std::back_inserter(levels),
                         [](const auto &frame) { return mix(frame.data()); });
  const std::string name = "master";
  std::println("{}: peak {:.3f}", name, std::ranges::max(levels));
  std::println("{}: mean {:.3f}", name, std::reduce(levels.begin(), levels.end()) / levels.size());
}
