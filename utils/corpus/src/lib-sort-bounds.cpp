// Sorts the first elements of a short array.
#include <algorithm>
#include <array>
#include <list>
#include <set>
int count();
void use(int *);

void order() {
  std::array<int, 4> a;
  int n = count();
  for (int i = 0; i < n && i < 4; ++i)
    a[i] = count();
  std::sort(a.begin(), a.begin() + n);
  use(a.data());
}

int first(std::list<int> &l) {
  std::list<int> t;
  t.swap(l);
  std::set<int> s(t.begin(), t.end());
  std::set<int> u;
  u.swap(s);
  return *u.begin();
}
