#pragma once

#include <cstdint>

namespace twoscale {

/** Adds MUMPS's traffic and waits from now on to the meter at mpiMeterAddress. */
void mumpsUseMeter(int64_t address);

}  // namespace twoscale
