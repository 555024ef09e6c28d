// The parts of Java's RowSchedule.
#pragma once

namespace twoscale {

/** The smallest part that has both of these in or below it. */
inline int enclosingPart(int a, int b) {
  while (a != b) (a > b ? a : b) >>= 1;
  return a;
}

}  // namespace twoscale
