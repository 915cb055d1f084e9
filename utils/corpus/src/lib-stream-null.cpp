// Reads a stream, and looks things up without checking that they are there.
#include <memory>
#include <unordered_map>
#include <deque>
#include <sstream>
#include <iterator>

struct Node {
  int v;
  std::weak_ptr<Node> up;
};

std::string slurp(std::istream &in) {
  return std::string(std::istreambuf_iterator<char>(in), {});
}

int look(std::unordered_map<int, int> &m, int k) { return m.find(k)->second; }

int depth(const Node &n) { return n.up.lock()->v; }

std::deque<long> grow(int n) {
  std::deque<long> d;
  if (n < 0)
    d.resize(n);
  std::unique_ptr<long[]> p = std::make_unique<long[]>(n < 0 ? n : 1);
  d.push_back(p[0]);
  return d;
}
