// RUN: check-pass string %s | FileCheck --match-full-lines %s

const char *a = "one \"two\" keep\tthree \303\251 é";
const char *b = R"x(first line
second ) line with a pin in it)x";
const wchar_t *c = L"wide";

// KEEP: keep\t
// KEEP: pin
// CHECK: const char *a = "keep\t"; const char *b = R"x(pin)x"; const wchar_t *c = L"";
