// Scrambles the rows of a grey picture, and prints their mean brightness.
#include <functional>
#include <iomanip>
#include <iostream>
#include <numeric>
#include <unordered_map>
#include <vector>

class Picture {
public:
  Picture(int width, int height) : rows(height, std::vector<unsigned char>(width)) {
    unsigned char grey = 7;
    for (auto &row : rows)
      for (unsigned char &pixel : row)
        pixel = grey = grey * 13 + 5;
  }
  void apply(const std::function<void(unsigned char *, int, unsigned)> &filter) {
    unsigned step = 3;
    for (auto &row : rows)
      filter(row.data(), int(row.size()), step += 4);
  }
  std::unordered_map<int, double> means() const {
    std::unordered_map<int, double> result;
    for (const auto &row : rows)
      result[int(result.size())] = std::accumulate(row.begin(), row.end(), 0.0) / row.size();
    return result;
  }

private:
  std::vector<std::vector<unsigned char>> rows;
};

static void scramble(unsigned char *pixels, int count, unsigned step) {
  for (int i = 0; i < count; i++) {
    unsigned wide = pixels[i];
    pixels[i] = wide << step | wide >> (-step & 7);
  }
}

int main() {
  Picture picture(12, 4);
  picture.apply(scramble);
  const auto means = picture.means();
  for (int row = 0; row < 4; row++)
    std::cout << std::fixed << std::setprecision(2) << means.at(row) << '\n';
}
