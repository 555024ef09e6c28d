#include "node_lists.h"

#include <algorithm>

namespace twoscale {

void listsTranspose(int listCount, const int* start, const int* nodes, int nodeCount, int* next,
                    int* lists) {
  for (int k = 0, end = start[listCount]; k < end; k++) next[nodes[k] + 2]++;
  for (int node = 0; node < nodeCount; node++) next[node + 2] += next[node + 1];
  for (int list = 0; list < listCount; list++) {
    for (int k = start[list], end = start[list + 1]; k < end; k++)
      lists[next[nodes[k] + 1]++] = list;
  }
}

void listsSortUnique(int listCount, int* start, int* nodes) {
  for (int list = 0, from = 0; list < listCount; list++) {
    int end = start[list];
    std::sort(nodes + from, nodes + start[list + 1]);
    for (; from < start[list + 1]; from++) {
      if (end == start[list] || nodes[end - 1] != nodes[from]) nodes[end++] = nodes[from];
    }
    start[list + 1] = end;
  }
}

}  // namespace twoscale
