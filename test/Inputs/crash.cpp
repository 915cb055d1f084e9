// Clang 19.1 crashes on this (llvm/llvm-project#123591).
int unrelated(int x) { return x * 3; }
template <typename... Ts> struct Row {
  template <int = (sizeof...(Ts))> Row(Ts...);
};
template <class T> using Pair = Row<T, int>;
struct User {
  void f() { Pair pair(0, 0); }
};
