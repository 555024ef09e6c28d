#pragma once

namespace twoscale {

/** Gives the system back the pages of the native memory that was freed. */
void releaseFreedMemory();

}  // namespace twoscale
