#pragma once

namespace twoscale {

/**
 * Inverts compressed lists: for each node, the lists that have it, ascending. `next` has two more
 * entries than there are nodes, all zero, and gets where each node's lists start.
 */
void listsTranspose(int listCount, const int* start, const int* nodes, int nodeCount, int* next,
                    int* lists);

/** Sorts each list and drops its repeats, moving the lists together. */
void listsSortUnique(int listCount, int* start, int* nodes);

}  // namespace twoscale
