#include "runtime/coverage/Probes.h"
#include "runtime/units/LoggedInputs.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/FormatVariadic.h"
#include <cmath>

using namespace llvm;
using namespace pma;

// Valid as C and as C++, and free of headers, which the program may redeclare.
// Every file gets it, so its symbols are weak. Each process adds lines to the
// profile: a probe's number, and then two values, or `=` and a literal, or a
// call's result and inputs. All but the first are written at once, in case the
// program dies. One that exits writes a last line, "end".
constexpr StringRef Runtime = R"(#ifndef __PMA_PROBES
#define __PMA_PROBES
#define __PMA_SHARED __attribute__((weak, no_sanitize_address))
#if defined __cplusplus && __cplusplus >= 201402L
#define __PMA_INLINE constexpr
#define __PMA_RECORD(call) (void)(__builtin_is_constant_evaluated() || (call))
#else
#define __PMA_INLINE __attribute__((weak))
#define __PMA_RECORD(call) (void)(call)
#endif
extern char *__pma_getenv(const char *) __asm__("getenv");
extern void *__pma_fopen(const char *, const char *) __asm__("fopen");
extern int __pma_fprintf(void *, const char *, ...) __asm__("fprintf");
extern int __pma_fflush(void *) __asm__("fflush");
extern int __pma_fclose(void *) __asm__("fclose");
__attribute__((weak)) long long __pma_probes[__PMA_COUNT][3];
__PMA_SHARED void *__pma_open(void) {
  const char *path = __pma_getenv("PMA_PROFILE");
  return path ? __pma_fopen(path, "a") : 0;
}
__PMA_SHARED long long __pma_seen(int id, long long value) {
  if (!__pma_probes[id][0])
    __pma_probes[id][1] = value;
  __pma_probes[id][0] = 1;
  return __pma_probes[id][2] = value;
}
/* Opens the profile for a probe's first value, and for the first other one. */
__PMA_SHARED void *__pma_open_for(int id, long long value) {
  long long *probe = __pma_probes[id];
  if (probe[0] == -2 || (probe[0] && probe[1] == value))
    return 0;
  probe[0] -= 1;
  probe[1] = value;
  return __pma_open();
}
__PMA_SHARED int __pma_write_integer(int id, long long value) {
  void *out = __pma_open_for(id, value);
  return out && (__pma_fprintf(out, "%d = %lld\n", id, value), __pma_fclose(out));
}
__PMA_SHARED int __pma_write_real(int id, double value) {
  long long bits;
  void *out;
  __builtin_memcpy(&bits, &value, sizeof bits);
  out = __pma_open_for(id, bits);
  return out && (__pma_fprintf(out, "%d = %#.17g\n", id, value), __pma_fclose(out));
}
/* The string may have no end, so it is read to the end of its page at most. */
__PMA_SHARED int __pma_write_string(int id, const char *text) {
  unsigned long hash = 0, size = 0, i;
  int ends = 0;
  void *out;
  while (text && size < 200 && !(ends = !text[size]) && ((unsigned long)text + size + 1) % 4096)
    hash = (hash * 31 + (unsigned char)text[size++]) % 1000003;
  out = __pma_open_for(id, (long long)hash);
  if (!out)
    return 0;
  __pma_fprintf(out, ends ? "%d = \"" : "%d = ", id);
  for (i = 0; ends && i < size; i++)
    __pma_fprintf(out, text[i] < ' ' || text[i] > '~' || text[i] == '"' || text[i] == '\\' ||
                       text[i] == '?' ? "\\%03o" : "%c", (unsigned char)text[i]);
  __pma_fprintf(out, ends ? "\"\n" : "\n");
  return __pma_fclose(out);
}
/* Logs a function's first calls, as long as the profile stays small. */
__attribute__((weak)) int __pma_logged;
__PMA_SHARED long long __pma_returns(int id, const long long *inputs, int count,
                                     long long result) {
  static void *out;
  int i;
  if (--__pma_probes[id][0] < -4000 || __pma_logged > 1000000 || !(out || (out = __pma_open())))
    return result;
  __pma_logged += __pma_fprintf(out, "%d gives %lld for", id, result);
  for (i = 0; i < count; i++)
    __pma_logged += __pma_fprintf(out, " %lld", inputs[i]);
  __pma_fprintf(out, "\n");
  return __pma_fflush(out), result;
}
__PMA_SHARED int __pma_write_operands(int id, long long left, long long right) {
  long long inputs[2];
  inputs[0] = left;
  inputs[1] = right;
  return (int)__pma_returns(id, inputs, 2, 0);
}
#define __pma_operands(id, left, right) \
  __PMA_RECORD(__pma_write_operands(id, (long long)left, (long long)right))
#define __pma_ran(id) __PMA_RECORD(__pma_write_integer(id, 0))
__PMA_INLINE long long __pma_integer(int id, long long value) {
  return __PMA_RECORD(__pma_write_integer(id, value)), value;
}
__PMA_INLINE long long __pma_result(int id, const long long *inputs, int count, long long value) {
  return __PMA_RECORD(__pma_returns(id, inputs, count, value)), value;
}
/* Copies numbers of `size` bytes, as far as the page of the first one goes. */
__PMA_SHARED int __pma_copy(long long *to, const volatile void *from, int count, int size, int is_real) {
  const char *at = (const char *)from;
  for (; at && count-- && ((unsigned long)at + size - 1) / 4096 == (unsigned long)from / 4096; at += size) {
    union { signed char c; short s; int i; long long l; float f; double d; } value;
    __builtin_memcpy(&value, at, size);
    if (is_real && size == sizeof(float))
      value.d = value.f;
    *to++ = is_real || size == 8 ? value.l : size == 4 ? value.i : size == 2 ? value.s : value.c;
  }
  return 0;
}
/* A checksum of the numbers that are no longer as `__pma_copy` has found them. */
__PMA_SHARED double __pma_changes(const long long *old, const volatile void *from, int count, int size, int is_real) {
  unsigned long long sum = 0;
  int i;
  for (i = 0; i < count; i++) {
    const char *at = (const char *)from + i * size;
    long long now = 0;
    if (from && ((unsigned long)at + size - 1) / 4096 == (unsigned long)from / 4096)
      __pma_copy(&now, at, 1, size, is_real);
    sum = sum * 31 % 1000000007 + (now == old[i] ? 0 : (unsigned long long)now % 999999937 + 1);
  }
  return (double)sum;
}
__PMA_SHARED int __pma_returns_real(int id, const long long *inputs, int count, double value) {
  long long bits;
  __builtin_memcpy(&bits, &value, sizeof bits);
  return (int)__pma_returns(id, inputs, count, bits);
}
__PMA_INLINE double __pma_real_result(int id, const long long *inputs, int count, double value) {
  return __PMA_RECORD(__pma_returns_real(id, inputs, count, value)), value;
}
__PMA_INLINE double __pma_real(int id, double value) {
  return __PMA_RECORD(__pma_write_real(id, value)), value;
}
__PMA_INLINE const char *__pma_string(int id, const char *value) {
  return __PMA_RECORD(__pma_write_string(id, value)), value;
}
#if defined __cplusplus && __cplusplus >= 201103L
template <class T> T __pma_object(int id, T value) {
  __pma_write_string(id, (const char *)value.c_str());
  return value;
}
#endif
__attribute__((destructor)) static void __pma_write(void) {
  void *out = __pma_open();
  int id;
  for (id = 0; out && id < __PMA_COUNT; id++)
    if (__pma_probes[id][0] > 0)
      __pma_fprintf(out, "%d %lld %lld\n", id, __pma_probes[id][1], __pma_probes[id][2]);
  if (out)
    __pma_fprintf(out, "end\n"), __pma_fclose(out);
}
#endif
)";

/// Nothing may stand before a byte-order mark.
static uint32_t startOfCode(const Program &P, Span File) {
  return File.Begin + (P.text(File).starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

Program pma::instrument(const Program &P, const UnitList &Probes,
                        StringRef MoreRuntime) {
  std::vector<Edit> Edits;
  for (Span File : P.files()) {
    File.Begin = startOfCode(P, File);
    if (any_of(Probes,
               [&](const Unit &U) { return File.contains(U.extent()); }))
      Edits.push_back({{File.Begin, File.Begin},
                       formatv("#define __PMA_COUNT {0}\n{1}{2}", Probes.size(),
                               Runtime, MoreRuntime)});
  }
  for (auto [Id, U] : enumerate(Probes))
    for (Edit E : drop_begin(U.Edits)) {
      if (size_t Place = E.Text.find('@'); Place != std::string::npos)
        E.Text.replace(Place, 1, std::to_string(Id));
      Edits.push_back(std::move(E));
    }
  return splice(
      P, {pointer_iterator(Edits.begin()), pointer_iterator(Edits.end())});
}

Profile pma::readProfile(StringRef Text) {
  Profile Result;
  for (StringRef Line : split(Text, '\n')) {
    SmallVector<StringRef, 3> Fields;
    Line.split(Fields, ' ', /*MaxSplit=*/2);
    size_t Id = 0;
    std::array<int64_t, 2> Values{};
    if (Fields.size() != 3 || !to_integer(Fields[0], Id))
      continue;
    if (Fields[1] == "=")
      Result[Id].Literals.insert(Fields[2].str());
    else if (to_integer(Fields[1], Values[0]) &&
             to_integer(Fields[2], Values[1]))
      Result[Id].FirstAndLast = Values;
  }
  return Result;
}

bool pma::showsExit(StringRef Text) {
  return is_contained(split(Text, '\n'), "end");
}

std::vector<LoggedCall> pma::readCalls(StringRef Text) {
  std::vector<LoggedCall> Calls;
  // A program that dies may leave half a line.
  for (StringRef Line : split(Text.take_front(Text.rfind('\n') + 1), '\n')) {
    auto Fields = to_vector(split(Line, ' '));
    LoggedCall Call;
    if (Fields.size() < 4 || Fields[1] != "gives" ||
        !to_integer(Fields[0], Call.Probe))
      continue;
    Call.Result = Fields[2];
    Call.Inputs.assign(Fields.begin() + 4, Fields.end());
    Calls.push_back(std::move(Call));
  }
  return Calls;
}

/// The literal of the double whose \p Bits are given in decimal. An infinity
/// has none, and is most likely garbage.
static std::string realOf(StringRef Bits) {
  int64_t Integer = 0;
  to_integer(Bits, Integer);
  const auto Real = bit_cast<double>(Integer);
  std::string Literal;
  raw_string_ostream(Literal)
      << format("%.17g", std::isnormal(Real) ? Real : 0);
  return Literal;
}

Edit pma::withInputs(const Unit &Probe, const LoggedCall &Call) {
  Edit E = Probe.primary();
  for (auto [Place, Value] : enumerate(Call.Inputs)) {
    const std::string Mark = inputMark(Place), Real = RealPrefix.str() + Mark;
    if (size_t At = E.Text.find(Real); At != std::string::npos)
      E.Text.replace(At, Real.size(), realOf(Value));
    else if (At = E.Text.find(Mark); At != std::string::npos)
      E.Text.replace(At, Mark.size(), Value);
  }
  return E;
}

/// The outermost of \p Probes that stand for code that never ran.
static std::vector<const Unit *> unexecutedAmong(const UnitList &Probes,
                                                 const Profile &Seen) {
  // Statements come outer first. A jump may enter one that was never started.
  std::vector<const Unit *> Found;
  for (auto [Id, U] : enumerate(Probes)) {
    auto Next = Seen.lower_bound(Id);
    bool Ran = Next != Seen.end() && Next->first < Probes.size() &&
               Probes[Next->first].Kind == U.Kind &&
               U.extent().contains(Probes[Next->first].extent());
    if (U.Kind == Pass::Unexecuted && !Ran &&
        (Found.empty() || !Found.back()->extent().contains(U.extent())))
      Found.push_back(&U);
  }
  return Found;
}

/// The literal that can stand for an outcome, if it had only one.
static std::optional<std::string> literalOf(const Reading &R) {
  // An infinity is written as a word, and a string that has no end as nothing.
  if (R.Literals.size() != 1 ||
      StringRef(*R.Literals.begin()).find_first_of("\"0123456789") ==
          StringRef::npos)
    return std::nullopt;
  const std::string &Text = *R.Literals.begin();
  return Text.front() == '-' ? "(" + Text + ")" : Text;
}

/// The literals that may stand for the expression of \p Probe.
static SmallVector<std::string, 2> valuesOf(const Unit &Probe,
                                            const Reading &R) {
  SmallVector<std::string, 2> Values;
  if (std::optional<std::string> Literal = literalOf(R);
      Literal && Probe.Kind == Pass::Outcomes)
    Values.push_back(*Literal);
  // To put 0 in its place is a unit of another pass already.
  for (int64_t Value : R.FirstAndLast)
    if (Value && Probe.Kind == Pass::Observed)
      Values.push_back(Probe.Value == Observes::Signed
                           ? std::to_string(Value)
                           : std::to_string(uint64_t(Value)));
  return Values;
}

/// The unit that puts \p Value in the place of what \p Probe has watched.
static Unit withValue(const Program &Text, const Unit &Probe,
                      const std::string &Value) {
  const auto [Name, Global] = StringRef(Probe.primary().Text).split(GlobalMark);
  if (Global.empty())
    return {.Kind = Probe.Kind, .Edits = {{Probe.primary().Range, Value}}};
  const uint32_t Start =
      startOfCode(Text, *find_if(Text.files(), [&](Span File) {
                    return File.contains(Probe.extent());
                  }));
  return {.Kind = Probe.Kind,
          .Edits = {{Probe.primary().Range, Name.str()},
                    {{Start, Start}, Global.str() + " = " + Value + ";\n"}}};
}

UnitList pma::unitsFromRun(const Program &Text, const UnitList &Probes,
                           StringRef Log) {
  const Profile Seen = readProfile(Log);
  UnitList Decided;
  for (const Unit *U : unexecutedAmong(Probes, Seen))
    Decided.push_back({.Kind = U->Kind, .Edits = {U->primary()}});
  for (const auto &[Id, R] : Seen)
    if (Id < Probes.size())
      for (std::string &Value : valuesOf(Probes[Id], R))
        Decided.push_back(withValue(Text, Probes[Id], Value));
  // The last operation is the one that stopped the program.
  const std::vector<LoggedCall> Logged = readCalls(Log);
  if (!Logged.empty() && Logged.back().Probe < Probes.size())
    Decided.push_back(
        {.Kind = Pass::Replays,
         .Edits = {
             {Text.files().front(),
              withInputs(Probes[Logged.back().Probe], Logged.back()).Text}}});
  return Decided;
}
