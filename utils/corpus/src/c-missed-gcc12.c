/* Places the items of a cache in its buckets. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct bucket { uint32_t key, age; char name[24]; };
struct cache { struct bucket *buckets; unsigned order, clock; };

static uint32_t hash(const char *name) {
  uint32_t sum = 2166136261u;
  while (*name)
    sum = (sum ^ (unsigned char)*name++) * 16777619u;
  return sum;
}

/* A small cache has 64 buckets, and any other has 1,024. */
static unsigned size_of(const struct cache *cache) { return cache->order > 6 ? 1024 : 64; }

struct bucket *find(struct cache *cache, const char *name) {
  struct bucket *bucket = &cache->buckets[hash(name) / size_of(cache)];
  if (strncmp(bucket->name, name, sizeof bucket->name) != 0)
    return NULL;
  bucket->age = ++cache->clock;
  return bucket;
}

void forget_older(struct cache *cache, uint32_t age) {
  for (unsigned i = 0; i < size_of(cache); i++)
    if (cache->buckets[i].age < age)
      memset(&cache->buckets[i], 0, sizeof cache->buckets[i]);
}
