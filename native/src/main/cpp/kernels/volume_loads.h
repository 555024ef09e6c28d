#pragma once

namespace twoscale {

// Volume integrals over the listed cells of `width` points: four samples in a linear one, and
// fourteen in a quadratic one.

/** Writes where each sample is, and the volume that it stands for. Returns their sum. */
double loadsPlaceSamples(int width, const int* cells, const int* list, int count, const double* xyz,
                         double* x, double* y, double* z, double* volumes);

/**
 * Adds a density at the samples, times a factor, to one component of the forces on the points. If
 * `reduced`, a linear density in a straight cell is shared out as by the rule of its stiffness.
 */
void loadsSpread(int width, const int* cells, const int* list, int count, const double* volumes,
                 const double* density, double factor, int axis, bool reduced, double* forces);

}  // namespace twoscale
