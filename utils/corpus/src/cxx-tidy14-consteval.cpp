// Checksums of packets, also at compile time.
#include <array>
#include <cstdint>
#include <numeric>
#include <string_view>
#include <vector>

std::uint32_t hardwareSum(const char *bytes, std::size_t count);

constexpr std::uint32_t checksum(std::string_view bytes) {
  if consteval {
    std::uint32_t sum = 0;
    for (char byte : bytes) {
      sum = sum * 31 + static_cast<unsigned char>(byte);
    }
    return sum;
  } else {
    return hardwareSum(bytes.data(), bytes.size());
  }
}

constexpr std::array Known{checksum("ping"), checksum("pong")};

std::uint32_t total(const std::vector<std::string_view> &packets) {
  return std::accumulate(packets.begin(), packets.end(), Known[0],
                         [](std::uint32_t sum, std::string_view packet) { return sum ^ checksum(packet); });
}
