// Whitens the packets of a radio link, and estimates their power.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <iostream>
#include <memory>
#include <queue>
#include <string_view>
#include <vector>

class Whitener {
public:
  explicit Whitener(unsigned channel) : turn(channel % 5 + 9) {}
  unsigned char next(unsigned char byte) {
    unsigned mixed = static_cast<unsigned char>(byte ^ history[position]);
    history[position] = byte;
    position = (position + 1) % history.size();
    return mixed << turn | mixed >> (-turn & 7);
  }

private:
  std::array<unsigned char, 4> history{0x5a, 0x17, 0xc3, 0x08};
  unsigned position = 0, turn;
};

struct Packet {
  int urgency;
  std::string_view payload;
  bool operator<(const Packet &other) const { return urgency < other.urgency; }
};

static double powerOf(const std::vector<std::complex<double>> &symbols) {
  double sum = 0;
  for (const auto &symbol : symbols)
    sum += std::norm(symbol);
  return 10 * std::log10(1 + sum / symbols.size());
}

int main() {
  std::priority_queue<Packet> outbox;
  for (Packet packet : {Packet{1, "status?"}, Packet{7, "mayday"}, Packet{3, "position 51N"}})
    outbox.push(packet);
  auto whitener = std::make_unique<Whitener>(unsigned(outbox.size()) + 4);
  for (; !outbox.empty(); outbox.pop()) {
    std::vector<std::complex<double>> symbols;
    for (char letter : outbox.top().payload) {
      const unsigned char byte = whitener->next(letter);
      symbols.emplace_back(byte >> 4, byte & 15);
    }
    std::cout << outbox.top().urgency << ": " << powerOf(symbols) << " dB\n";
  }
}
