#include "halvings.h"

#include "common/parts.hpp"

namespace twoscale {

int halvingsWrite(const int* rowIds, const int* rowParts, int rows, int points, const int* ids,
                  const uint8_t* births, const int* parents, int split, int* nodePlusOne,
                  int* origins, int* parts, int* start, int* columns, float* weights) {
  int count = 0, size = 0;
  for (int row = 0; row < rows; row++) {
    auto add = [&](int id, float weight) {
      if (nodePlusOne[id] == 0) {
        origins[count] = id;
        parts[count] = rowParts[row];
        nodePlusOne[id] = ++count;
      }
      const int node = nodePlusOne[id] - 1;
      if (parts[node] != rowParts[row]) parts[node] = enclosingPart(parts[node], rowParts[row]);
      columns[size] = node;
      weights[size++] = weight;
    };
    const long id = rowIds[row];
    if (id < points && births[id] >= split) {
      add(ids[parents[2 * id]], 0.5f);
      add(ids[parents[2 * id + 1]], 0.5f);
    } else {
      add(id, 1);
    }
    start[row + 1] = size;
  }
  return count;
}

}  // namespace twoscale
