#define COUNT 64
int unrelated(int);
