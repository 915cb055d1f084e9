#include <cxxopts.hpp>

int level(int count, char **arguments) {
  cxxopts::Options options("tool");
  options.add_options()("level", "How far to go", cxxopts::value<int>());
  return options.parse(count, arguments)["level"].as<int>();
}
