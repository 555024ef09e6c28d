#include "freed_memory.h"

#include <malloc.h>

namespace twoscale {

void releaseFreedMemory() { malloc_trim(0); }

}  // namespace twoscale
