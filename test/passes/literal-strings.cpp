// RUN: check-pass literal %s | FileCheck --match-full-lines %s

const char *a = R"tag(keep)tag", *b = R"tag(")tag", *c = "p" "q";

// KEEP: keep{{.*}}(")
// KEEP-SAME: p{{.*}}q
// CHECK: const char *a = "keep", *b = R"(")", *c = "pq";
