// Moves the cars of a ferry's queue forward, and reports the load on its ramp.
#include <deque>
#include <iostream>
#include <numeric>
#include <string>
#include <vector>

struct Car {
  float tons;
  int seats;
};

class Lane {
public:
  static constexpr int places = 5;
  void park(int place, Car car) { cars[place] = car; }
  double load() const {
    return std::accumulate(cars, cars + places, 0.0,
                           [](double sum, const Car &car) { return sum + car.tons * car.seats; });
  }
  static void advance() {
    for (place = places - 2; place; place--)
      for (wave = 0; wave < 2; wave++) {
        cars[place] = ramp = cars[place + 1];
        cars[place + 1].seats = 0;
      }
  }

  static inline Car cars[places], ramp;
  static inline int place, wave;
};

int main() {
  std::deque<Car> arrivals = {{1.2f, 4}, {2.5f, 2}, {0.9f, 5}, {1.7f, 7}, {3.1f, 3}};
  std::vector<std::string> log;
  Lane lane;
  for (int place = 0; !arrivals.empty(); place++, arrivals.pop_front())
    lane.park(place, arrivals.front());
  for (int round = 0; round < 2; round++) {
    Lane::advance();
    log.push_back("round " + std::to_string(round) + ": " + std::to_string(lane.load()));
  }
  for (const std::string &line : log)
    std::cout << line << " (ramp " << Lane::ramp.tons << ")\n";
}
