// Adds up a day's tolls at the gates of a bridge, and shows them on a sign.
#include <algorithm>
#include <iostream>
#include <optional>
#include <set>
#include <string>
#include <valarray>
#include <vector>

struct Sign {
  int shown = 0;
  std::string caption;
};

class Gate {
public:
  Gate(std::string name, int hours) : name(std::move(name)), cars(hours), trucks(hours) {
    for (int hour = 0; hour < hours; hour++) {
      cars[hour] = 40 + hour * 7 % 23;
      trucks[hour] = 3 + hour * 5 % 11;
    }
  }
  std::optional<int> settle(Sign &sign) const {
    if (cars.size() == 0)
      return std::nullopt;
    sign.caption = name;
    int fromCars = 0, fromTrucks = 0;
    add(&sign.shown, &cars[0], &trucks[0], int(cars.size()), fromCars, fromTrucks);
    return fromCars + 4 * fromTrucks;
  }
  bool operator<(const Gate &other) const { return name < other.name; }

private:
  [[gnu::noinline]] static void add(int *shown, const int *cars, const int *trucks, int hours,
                                    int &fromCars, int &fromTrucks) {
    int heavy = 0, light = 0;
    for (int hour = 0; hour < hours; hour++) {
      light += cars[hour];
      *shown = light;
      heavy += trucks[hour];
      *shown = heavy;
    }
    fromCars = light;
    fromTrucks = heavy;
  }

  std::string name;
  std::valarray<int> cars, trucks;
};

int main() {
  const std::set<Gate> gates{{"north", 24}, {"south", 48}, {"ferry", 0}};
  std::vector<Sign> signs(gates.size());
  auto sign = signs.begin();
  for (const Gate &gate : gates)
    std::cout << gate.settle(*sign++).value_or(-1) << '\n';
  std::sort(signs.begin(), signs.end(), [](auto &a, auto &b) { return a.shown < b.shown; });
  for (const Sign &each : signs)
    std::cout << each.caption << ": " << each.shown << '\n';
}
