// Plans the zones of a reflow oven.
#include <expected>
#include <format>
#include <iostream>
#include <map>
#include <ranges>
#include <string>
#include <variant>
#include <vector>

struct Zone {
  float offsets[3] = {25.0f};
  constexpr ~Zone() {}
};

struct Profile {
  float peak;
  int seconds;
};

constexpr float startingHeat(Profile profile) {
  Zone zones[4] = {};
  float heat = profile.peak / profile.seconds;
  for (const Zone &zone : zones)
    heat += zone.offsets[0] + zone.offsets[2];
  return heat;
}
static_assert(startingHeat({200, 100}) == 102);

using Recipe = std::variant<Profile, std::string>;

std::expected<float, std::string> plan(const Recipe &recipe) {
  if (const auto *note = std::get_if<std::string>(&recipe))
    return std::unexpected(*note);
  return startingHeat(std::get<Profile>(recipe));
}

int main() {
  const std::map<std::string, Recipe> recipes{
      {"leaded", Profile{215, 60}}, {"lead-free", Profile{245, 90}}, {"glue", "cure by hand"}};
  for (const auto &recipe : recipes | std::views::values)
    std::cout << std::format("{:.1f}\n", plan(recipe).value_or(0));
}
