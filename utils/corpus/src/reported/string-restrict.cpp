// Makes the labels of a table's rows.
#include <string>
#include <vector>

std::vector<std::string> labels(int rows) {
  std::vector<std::string> all;
  for (int row = 0; row < rows; ++row)
    all.push_back("r" + std::to_string(row));
  return all;
}
