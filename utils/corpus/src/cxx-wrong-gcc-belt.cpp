// Shifts parcels along a sorting belt, and bills their senders.
#include <cstdio>
#include <list>
#include <map>
#include <memory>
#include <sstream>
#include <string>

struct Parcel {
  int grams;
  int sender;
};

static Parcel slots[6], scanner;
static int slot, pass;

class Belt {
public:
  explicit Belt(const std::string &manifest) {
    std::istringstream words(manifest);
    std::string name;
    for (int grams; words >> name >> grams;) {
      auto entry = senders.emplace(name, int(senders.size()) + 1).first;
      waiting.push_back({grams, entry->second});
    }
  }
  void load() {
    int place = 0;
    for (const Parcel &parcel : waiting)
      slots[place++] = parcel;
  }
  void shift(int from) {
    if (from <= 0)
      return;
    for (slot = 4; slot; slot--)
      for (pass = 0; pass < 2; pass++) {
        slots[slot] = scanner = slots[slot + 1];
        slots[slot + 1].sender = 0;
      }
    ++shifts;
  }
  std::map<int, double> bills() const {
    std::map<int, double> sums;
    for (const Parcel &parcel : slots)
      sums[parcel.sender] += parcel.grams * 0.004;
    return sums;
  }

private:
  std::map<std::string, int> senders;
  std::list<Parcel> waiting;
  int shifts = 0;
};

int main() {
  auto belt = std::make_unique<Belt>("ada 120 bo 450 ada 80 cy 990 bo 310 di 45");
  belt->load();
  belt->shift(1);
  for (const auto &[sender, sum] : belt->bills())
    std::printf("%d owes %.2f\n", sender, sum);
}
