// A record whose fields have units, and limits of their own widths.
#include <chrono>
#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

template <class Value, std::int32_t Scale> using Length = Value;
template <class Value, std::int16_t Scale> using Weight = Value;

template <class... Widths> struct Schema {
  using Values = std::tuple<Widths...>;

  template <template <class, Widths = 1> class... Units, Units<Widths>... Limits> class Table {
    std::vector<Values> rows;
    std::chrono::system_clock::time_point changed;

  public:
    void add(Widths... values) {
      rows.emplace_back(values...);
      changed = std::chrono::system_clock::now();
    }
    std::string size() const { return std::to_string(rows.size()) + " rows"; }
  };
};

std::string parcels() {
  Schema<std::int32_t, std::int16_t>::Table<Length, Weight> table;
  table.add(120, 7);
  return table.size();
}
