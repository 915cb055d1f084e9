// Each line that breaks one of our own rules ends with its tag.
//
// RUN: %build/libexec/pma-reduce/pma-parser --rules -w -- %s | sed -E 's/.*:([0-9]+):[0-9]+: .*\[(.*)\]/\1 \2/' | sort -n >%t.found
// RUN: grep -nE '// [a-z]+$' %s | sed -E 's|:.*// | |' | diff - %t.found
//
// RUN: echo 'int x = ;' >%t.c && not %build/libexec/pma-reduce/pma-parser --rules -w -- %t.c | grep 'error: expected expression'

int puts(const char *);
int count, other, *alias = &count, table[2];
int next(void) { return ++count; }
int indirectly(void) { return next(); }
int throughPointer(void) { return *alias = 3; }
int touchOther(void) { return other++; }
int recurse(int n) { return n ? recurse(n - 1) + recurse(n - 1) : 0; }
int pair(int a, int b) { return a - b; }

void order(void) {
  pair(next(), next());          // order
  pair(indirectly(), count);     // order
  other = throughPointer() + count; // order
  other = puts("a") | puts("b"); // order
  table[count] = next();         // order
  int list[] = {next(), next()}; // order
  pair(next(), touchOther());
  other = next() && next();
  other = (next(), count);
  count = next();
  count += next();
  other = sizeof next() + next();
}

struct record { int first[2], second; } one;
int grid[2][3], two = 2, changing = 2, *loop = &other;
int at(int *p, int i) { return p[i]; } // subobject

void subobject(void) {
  int *p = one.first, *row = grid[0], *whole = (int *)&one, *self = self;
  p[two] = 1;           // subobject
  other = *(row + 3);   // subobject
  other = (&one.second)[-1]; // subobject
  at(one.first, two);
  changing = 1;
  p[changing] = p[1] + whole[2] + *self;
  loop = &p[two];
}

void copy(int *restrict to, int *from) { *to = *from; }
int add(int *restrict a, int *restrict b) { return *a + *b; }
void reset(int *restrict p) { *p = other; }

void overlap(void) {
  copy(&count, alias); // restrict
  reset(&other);       // restrict
  reset(&count);
  copy(table, table + 1);
  add(&count, &count);
}

__attribute__((const)) int peek(void) { return count; } // purity
__attribute__((pure)) int bump(void) { return next(); } // purity
__attribute__((pure)) int look(void) { return count; }
__attribute__((const)) int twice(int n) { return n += n; }
