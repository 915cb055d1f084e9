// Remembers the rank of each user.
#include <sparsehash/dense_hash_map>

int rank_of(int user) {
  google::dense_hash_map<int, long> ranks;
  ranks.set_empty_key(-1);
  ranks[user] = 3;
  return ranks.size();
}
