// Settles the accounts of a market stall, and shows the latest total on its till.
#include <algorithm>
#include <iomanip>
#include <iostream>
#include <map>
#include <memory>
#include <numeric>
#include <string>
#include <vector>

struct Till {
  int shown = 0;
  double tax_rate = 0.19;
};

__attribute__((noinline)) int tally(int *shown, const int *sales, const int *refunds, int count) {
  int returned = 0, taken = 0;
  for (int i = 0; i < count; i++) {
    taken += sales[i];
    *shown = taken;
    returned += refunds[i];
    *shown = returned;
  }
  return taken;
}

class Stall {
  std::vector<int> sales, refunds;

public:
  void record(int sale, int refund) {
    sales.push_back(sale);
    refunds.push_back(refund);
  }
  double settle(Till &till) const {
    int taken = tally(&till.shown, sales.data(), refunds.data(), int(sales.size()));
    return (taken - till.shown) * (1 - till.tax_rate);
  }
  int best_sale() const { return *std::max_element(sales.begin(), sales.end()); }
};

int main() {
  std::map<std::string, Stall> stalls;
  for (int hour = 0; hour < 24; hour++) {
    stalls["fruit"].record(300 + 17 * hour, hour % 5);
    stalls["bread"].record(120 + hour * hour, hour % 3 * 10);
  }
  auto till = std::make_unique<Till>();
  for (const auto &[name, stall] : stalls)
    std::cout << std::setw(8) << name << ' ' << std::setprecision(6) << stall.settle(*till) << ' '
              << stall.best_sale() << std::endl;
}
