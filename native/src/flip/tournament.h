// A heap in the form of a tournament: leaves in vertex order, and each inner node the larger of its children. A change
// climbs only while it alters the winner, which for most vertices is a level or two whatever the size.
#pragma once

#include <algorithm>
#include <vector>

#include "flip/pages.h"

namespace flip {

template <class Key>
class Tournament {
 public:
  template <class KeyOf>
  void build(int count, KeyOf keyOf) {
    leaves = count;
    resizeOnHugePages(nodes, 2 * size_t(count));
    for (int v = 0; v < count; v++) nodes[count + v] = keyOf(v);
    for (int at = count - 1; at > 0; at--) nodes[at] = std::max(nodes[2 * at], nodes[2 * at + 1]);
  }

  void set(int leaf, Key key) {
    for (int at = leaves + leaf; nodes[at] != key; at /= 2) {
      nodes[at] = key;
      if (at == 1) break;
      key = std::max(key, nodes[at ^ 1]);
    }
  }

  void prefetch(int leaf) const {
    for (int level = 0; level < 3; level++) __builtin_prefetch(nodes.data() + ((leaves + leaf) >> level));
  }

  Key winner() const { return nodes[1]; }

 private:
  int leaves = 0;
  std::vector<Key> nodes;
};

}  // namespace flip
