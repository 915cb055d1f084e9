// A register map for a sensor driver.
#include <cstdint>
#include <map>
#include <string>
#include <vector>

template <int Offset, int Width, class Value> struct Field {
  static Value read(std::uint32_t word) {
    return Value(word >> Offset & ((1u << Width) - 1));
  }
};

struct Status {
  Field<0, 1, bool> ready;
  Field<1, 3, int> mode;
  // The type and the name were swapped in an edit.
  int level<4, 8, int>;
  std::uint32_t raw;
};

class Sensor {
public:
  void record(std::uint32_t word) { history.push_back(word); }
  std::map<std::string, int> summary() const {
    std::map<std::string, int> counts;
    for (std::uint32_t word : history)
      ++counts[decltype(Status::ready)::read(word) ? "ready" : "busy"];
    return counts;
  }

private:
  std::vector<std::uint32_t> history;
};

int busyCount(const Sensor &sensor) { return sensor.summary()["busy"]; }
