#include "runtime/coverage/States.h"
#include "runtime/coverage/Probes.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

// This follows the code of Probes.cpp, and the pass adds the rest. A place is
// the number of a token. Each line of the log starts with a word:
//
//   enter FUNCTION
//   at FUNCTION STATEMENT
//   global VARIABLE FROM TO ASSIGNMENT   What has changed since the last `at`,
//   local VARIABLE FROM TO ASSIGNMENT    and the places where it can be
//   written. forget VARIABLE                      Its declaration has been
//   reached again.
constexpr StringRef StateRuntime = R"(
enum { __PMA_GLOBAL, __PMA_SET, __PMA_UNSET, __PMA_SKIPPED };
struct __pma_variable {
  const char *name, *sizes;
  char *now, *old;
  unsigned long bytes;
  int type, from, to, start, is_logged;
};
extern struct __pma_variable __pma_variables[];
extern int __pma_variable_count;
void __pma_compare(int, void *, void *);
static struct __pma_variable *__pma_target;
static unsigned long __pma_element;
static int __pma_place, __pma_functions[32][2];
static void *__pma_log;
static int *__pma_entries(int function) {
  int i = 0;
  while (__pma_functions[i][0] && __pma_functions[i][0] != function)
    i++;
  __pma_functions[i][0] = function;
  return &__pma_functions[i][1];
}
static void __pma_enter(int function) {
  if (++*__pma_entries(function) <= 2 && (__pma_log || (__pma_log = __pma_open())))
    __pma_fprintf(__pma_log, "enter %d\n", function), __pma_fflush(__pma_log);
}
/* A variable counts as changed where it differs from its copy. */
static void __pma_note(int id, const char *name, char *now, unsigned long bytes, const char *sizes,
                       int type, int from, int to, int start) {
  struct __pma_variable *v = &__pma_variables[id];
  unsigned long i;
  if (!v->old)
    v->old = (char *)__builtin_malloc(bytes);
  if (v->is_logged)
    v->is_logged = 0, __pma_fprintf(__pma_log, "forget %d\n", id);
  v->name = name, v->sizes = sizes, v->now = now, v->bytes = bytes;
  v->type = type, v->from = from, v->to = to, v->start = start;
  if (start == __PMA_UNSET)
    __builtin_memset(now, 0xA5, bytes);
  for (i = 0; i < bytes; i++)
    v->old[i] = start == __PMA_SKIPPED ? ~now[i] : now[i];
}
static int __pma_is_visible(struct __pma_variable *v) {
  return v->now && v->from <= __pma_place && __pma_place < v->to;
}
/* Returns the number of elements. With `prints`, writes the subscripts of the one at hand. */
static unsigned long __pma_subscripts(const char *sizes, unsigned long count, int prints) {
  unsigned long all = 1, size = 0;
  for (; *sizes; sizes++) {
    if (*sizes != ',') {
      size = size * 10 + (unsigned long)(*sizes - '0');
      continue;
    }
    all *= size;
    if (prints)
      __pma_fprintf(__pma_log, "[%lu]", __pma_element / (count / all) % size);
    size = 0;
  }
  return all;
}
static void __pma_assign(const char *path, struct __pma_variable *named) {
  struct __pma_variable *v = __pma_target, *inner = named->from > v->from ? named : v;
  v->is_logged = 1;
  __pma_fprintf(__pma_log, "%s %d %d %d %s", v->start || named->start ? "local" : "global",
                (int)(v - __pma_variables), inner->from, inner->to, v->name);
  __pma_subscripts(v->sizes, __pma_subscripts(v->sizes, 0, 0), 1);
  __pma_fprintf(__pma_log, "%s = ", path);
}
static void __pma_set_integer(const char *path, long long value) {
  __pma_assign(path, __pma_target);
  /* The least integer has no literal. */
  __pma_fprintf(__pma_log, value < -2147483647 ? "%lluULL;\n" : "%lld;\n", value);
}
static void __pma_set_real(const char *path, double value) {
  __pma_assign(path, __pma_target);
  __pma_fprintf(__pma_log, "%a;\n", value);
}
static void __pma_set_pointer(const char *path, const char *value) {
  struct __pma_variable *v = __pma_variables, *end = v + __pma_variable_count;
  while (v < end && !(__pma_is_visible(v) && v->now <= value && value < v->now + v->bytes))
    v++;
  __pma_assign(path, v < end ? v : __pma_target);
  if (v == end)
    __pma_fprintf(__pma_log, "0;\n");
  else if (value == v->now)
    __pma_fprintf(__pma_log, "(void *)&%s;\n", v->name);
  else
    __pma_fprintf(__pma_log, "(void *)((char *)&%s + %ld);\n", v->name, (long)(value - v->now));
}
static void __pma_here(int id, int function, int place) {
  if (__pma_probes[id][1]++ || !__pma_log || *__pma_entries(function) > 1)
    return;
  __pma_fprintf(__pma_log, "at %d %d\n", function, __pma_place = place);
  for (__pma_target = __pma_variables; __pma_target < __pma_variables + __pma_variable_count; __pma_target++) {
    unsigned long count = __pma_is_visible(__pma_target) ? __pma_subscripts(__pma_target->sizes, 0, 0) : 0;
    for (__pma_element = 0; __pma_element < count; __pma_element++) {
      unsigned long offset = __pma_target->bytes / count * __pma_element;
      __pma_compare(__pma_target->type, __pma_target->now + offset, __pma_target->old + offset);
    }
    if (count)
      __builtin_memcpy(__pma_target->old, __pma_target->now, __pma_target->bytes);
  }
  __pma_fflush(__pma_log);
}
)";

Program pma::instrumentForStates(const Program &P, const UnitList &Probes) {
  return instrument(P, Probes, StateRuntime);
}

namespace {

/// The last value that was logged for a number or pointer.
struct Assignment {
  StringRef Code;
  Span Scope;
  bool IsGlobal;
};

} // namespace

/// For each variable, its assignments by their targets.
using Assignments = std::map<uint32_t, std::map<StringRef, Assignment>>;

static void complete(State &S, const Assignments &All) {
  for (const auto &ByTarget : make_second_range(All))
    for (const Assignment &A : make_second_range(ByTarget))
      if (A.Scope.contains(S.Statement))
        (A.IsGlobal ? S.OfGlobals : S.OfLocals[A.Scope.Begin]) +=
            A.Code.str() + "\n";
}

StatesByFunction pma::readStates(StringRef Log) {
  StatesByFunction States;
  std::map<TokenIndex, unsigned> Entries;
  Assignments All;
  State *Open = nullptr;
  for (StringRef Line : split(Log, '\n')) {
    SmallVector<StringRef, 5> Fields;
    Line.split(Fields, ' ', /*MaxSplit=*/4);
    Fields.resize(5);
    std::array<uint32_t, 3> Numbers{};
    for (auto [Number, Field] : zip(Numbers, drop_begin(Fields)))
      to_integer(Field, Number);
    if (Fields[0] == "global" || Fields[0] == "local") {
      All[Numbers[0]][Fields[4].split(' ').first] = {
          Fields[4], {Numbers[1], Numbers[2]}, Fields[0] == "global"};
      continue;
    }
    if (Open)
      complete(*std::exchange(Open, nullptr), All);
    if (Fields[0] == "enter")
      ++Entries[Numbers[0]];
    else if (Fields[0] == "forget")
      All.erase(Numbers[0]);
    else if (Fields[0] == "at")
      Open = &States[Numbers[0]].emplace_back(State{Numbers[1]});
  }
  States.remove_if(
      [&](const auto &Entry) { return Entries[Entry.first] != 1; });
  return States;
}

/// The opening braces around the token \p Place, from the outermost inwards.
static std::vector<TokenIndex> bracesAround(const Tokens &Toks,
                                            TokenIndex Place) {
  std::vector<TokenIndex> Braces;
  for (TokenIndex I = 0; I < Place;)
    if (Toks.opens(I) && Toks.partner(I) > Place)
      Braces.push_back(I++);
    else
      I = Toks.skip(I);
  return Braces;
}

/// Where the definition starts whose body opens at \p Brace.
static TokenIndex startOfDefinition(const Tokens &Toks, TokenIndex Brace) {
  TokenIndex Start = Brace;
  while (Start && !Toks.isAny(Start - 1, {";", "}"}) &&
         !Toks.inDirective(Start - 1))
    Start = Toks.closes(Start - 1) ? Toks.partner(Start - 1) : Start - 1;
  return Start;
}

/// A jump leads from the first statement of each block to the next block, so
/// that no initializer is skipped. A flag keeps a loop from jumping again.
Program pma::resumedAt(const Tokens &Toks, const UnitList &Probes,
                       const State &Goal) {
  const std::vector<TokenIndex> Braces = bracesAround(Toks, Goal.Statement);
  std::vector<Edit> Edits;
  auto Insert = [&](TokenIndex Before, const Twine &Code) {
    const uint32_t Place = Toks.bytes(Before).Begin;
    Edits.push_back({{Place, Place}, Code.str()});
  };
  const std::string Name = "resume_at" + std::to_string(Goal.Statement);
  Insert(startOfDefinition(Toks, Braces.front()),
         formatv("int {0}_pending = 1;\n__attribute__((noinline)) void "
                 "{0}(void) {{\n{0}_pending = 0;\n{1}}\n",
                 Name, Goal.OfGlobals));
  std::vector<TokenIndex> Starts;
  for (const Unit &Probe : drop_begin(Probes))
    Starts.push_back(Toks.at(Probe.extent().Begin));
  sort(Starts);
  // A local is assigned as early as it can be, or a compiler would see a way on
  // which it stays unset.
  auto NextLocal = Goal.OfLocals.begin();
  auto LocalsUpTo = [&](TokenIndex Place) {
    std::string Code;
    for (; NextLocal != Goal.OfLocals.end() && NextLocal->first <= Place;
         ++NextLocal)
      Code += NextLocal->second;
    return Code;
  };
  for (auto [Depth, Brace] : enumerate(Braces)) {
    const TokenIndex First = *upper_bound(Starts, Brace);
    if (Depth)
      Insert(Brace, formatv("{0}_{1}: ", Name, Depth));
    Insert(First, formatv("{0}{{\n{1}goto {2}_{3};\n}\n",
                          Depth ? "if (" + Name + "_pending) " : "",
                          LocalsUpTo(First), Name, Depth + 1));
  }
  Insert(Goal.Statement,
         formatv("{0}_{1}: if ({0}_pending) {{\n{0}();\n{2}}\n", Name,
                 Braces.size(), LocalsUpTo(Goal.Statement)));
  return splice(Toks.program(), {pointer_iterator(Edits.begin()),
                                 pointer_iterator(Edits.end())});
}
