//===- Builtins.cpp - GCC's built-in functions and traits -----------------===//
//
// Those that decide what a template instantiates have a row in the table. Any
// other that Clang lacks gives a value of no particular type, so that it costs
// only its own call.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/resident/dialect/Respelling.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace pma;

namespace {

struct Builtin {
  StringRef Name;
  /// The body of a macro, whose arguments are __VA_ARGS__.
  StringRef Expansion;
  /// The declarations that this needs.
  StringRef Support;
};

} // namespace

/// What std::invoke accepts: a callable, or a pointer to a member and an object
/// that is given directly, by a reference_wrapper or by a pointer.
constexpr StringRef Invocation = R"(
template <class T> T &&__pma_value() noexcept;
template <class C, class T, char (*)[__is_base_of(C, __remove_cvref(T)) ? 1 : -1] = nullptr>
T &&__pma_object(T &&, int) noexcept;
template <class C, class T> auto __pma_object(T &&t, long) noexcept(noexcept(*t)) -> decltype(*t);
template <class C, class T> auto __pma_object(T &&t, ...) noexcept -> decltype(t.get());
#define __pma_as(...) noexcept(noexcept(__VA_ARGS__)) -> decltype(void(__VA_ARGS__))
template <class F, class... A>
auto __pma_call(F &&, A &&...) __pma_as(__pma_value<F>()(__pma_value<A>()...));
template <class M, class C, class T, class... A>
auto __pma_call(M C::*m, T &&, A &&...)
    __pma_as((__pma_object<C>(__pma_value<T>(), 0).*m)(__pma_value<A>()...));
template <class M, class C, class T, char (*)[__is_function(M) ? -1 : 1] = nullptr>
auto __pma_call(M C::*m, T &&) __pma_as(__pma_object<C>(__pma_value<T>(), 0).*m);
template <class, class... T> struct __pma_invocation {
  static constexpr bool works = false, cannot_throw = false;
};
template <class... T>
struct __pma_invocation<decltype(::__pma_call(__pma_value<T>()...)), T...> {
  static constexpr bool works = true,
                        cannot_throw = noexcept(::__pma_call(__pma_value<T>()...));
};)";

constexpr Builtin Table[] = {
    {"__remove_reference", "__remove_reference_t(__VA_ARGS__)"},
    {"__is_invocable", "::__pma_invocation<void, __VA_ARGS__>::works",
     Invocation},
    {"__is_nothrow_invocable",
     "::__pma_invocation<void, __VA_ARGS__>::cannot_throw", Invocation},
    {"__builtin_type_order", "(0 <=> int(!__is_same(__VA_ARGS__)))"},
    {"__builtin_is_virtual_base_of",
     "(__is_base_of(__VA_ARGS__) && !__is_same(__VA_ARGS__))"},
    {"__builtin_is_implicit_lifetime", "__is_trivially_copyable(__VA_ARGS__)"},
    {"__builtin_is_structural", "__is_literal_type(__VA_ARGS__)"},
    {"__builtin_clear_padding", "(void)(__VA_ARGS__)"},
    {"__builtin_observable_checkpoint", "(void)0"},
    {"__builtin_assoc_barrier", "(__VA_ARGS__)"}};

/// Makes `X<__integer_pack(N)...>` a sequence of Clang's. Without those, tuple
/// and variant do not instantiate.
static void respellIntegerPack(Respelling &R, TokenIndex Name) {
  const Tokens &Toks = R.Toks;
  const TokenIndex Dots = Toks.skip(Name + 1),
                   Open = Toks.openingAngle(Dots + 1);
  if (Toks[Dots] != "...")
    return;
  // In a list of values, one element will do.
  if (Open > Name) {
    R.overwrite({Name, Name + 1}, "");
    return R.overwrite({Dots, Dots + 1}, "");
  }
  R.provide(R"(
template <class T, T... Is> struct __pma_list {
  template <template <T...> class To> using type = To<Is...>;
};
template <template <__SIZE_TYPE__...> class To, __SIZE_TYPE__ N>
using __indices_for = typename
    __make_integer_seq<__pma_list, __SIZE_TYPE__, N>::template type<To>;)");
  // What comes before the pack, if anything, is the type and a comma.
  const StringRef Type = Toks.text({Open + 1, Name});
  R.overwrite({Open - 1, Dots + 1},
              (Type.empty() ? "__indices_for<" : "__make_integer_seq<") +
                  Toks[Open - 1] + "," + Type +
                  Toks.text({Name + 2, Dots - 1}));
}

/// Whether the program itself declares what is called at \p Name.
static bool isDeclaredOrQualified(const Tokens &Toks, TokenIndex Name) {
  return Toks.isAny(Name - 1, {"::", ".", "->"}) ||
         (Toks.isWord(Name - 1) &&
          !Toks.isAny(Name - 1, {"return", "else", "do", "case", "requires",
                                 "throw", "__extension__"}));
}

static void defineUnlessKnown(Respelling &R, const Builtin &Missing) {
  // C declares an unknown function by itself, and has no traits.
  constexpr StringRef IfModernCXX = "#if __cplusplus >= 201103";
  if (!Missing.Support.empty())
    R.provide(IfModernCXX + Missing.Support + "\n#endif");
  R.provide(IfModernCXX + " && __is_identifier(" + Missing.Name +
            ") && !__has_builtin(" + Missing.Name + ")\n#define " +
            Missing.Name + "(...) " + Missing.Expansion + "\n#endif");
}

void pma::respellBuiltins(Respelling &R) {
  const Tokens &Toks = R.Toks;
  // A header may declare any name, and we cannot see it.
  const bool IsWhole = !Toks.program().text().contains("#include");
  MapVector<StringRef, bool> IsProgramsOwn;
  StringSet<> NotCalled;
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    const StringRef Name = Toks[I];
    if (!Name.starts_with("__") || Toks.inDirective(I))
      continue;
    if (Toks[I + 1] != "(") {
      // A built-in is only ever called.
      if (Name.starts_with("__is_"))
        NotCalled.insert(Name);
    } else if (Name == "__integer_pack") {
      respellIntegerPack(R, I);
    } else if (Name == "__malloc__") {
      // Only newer Clangs let this attribute name a deallocator.
      R.overwrite({I + 1, Toks.skip(I + 1)}, "");
    } else {
      IsProgramsOwn[Name] |= isDeclaredOrQualified(Toks, I) ||
                             (Toks[I + 2] == ")" && Name.starts_with("__is_"));
    }
  }
  for (auto [Name, IsOwn] : IsProgramsOwn) {
    const Builtin *Row =
        find_if(Table, [&](const Builtin &B) { return B.Name == Name; });
    if (Row != std::end(Table)) {
      defineUnlessKnown(R, *Row);
    } else if (!IsOwn && Name.starts_with("__builtin_")) {
      R.provideAny();
      defineUnlessKnown(R, {Name, "__pma_any()"});
    } else if (!IsOwn && IsWhole && Name.starts_with("__is_") &&
               !NotCalled.contains(Name)) {
      defineUnlessKnown(R, {Name, "false"});
    }
  }
}
