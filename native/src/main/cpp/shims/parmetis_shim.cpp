#include "parmetis_shim.h"

#include <malloc.h>
#include <mpi.h>
#include <parmetis.h>

#include <algorithm>
#include <string>
#include <vector>

#include "plain_numbers.h"

#ifdef PARMETIS_MAJOR_VERSION
using Index = idx_t;
using Real = real_t;
#else
using Index = SCOTCH_Num;
using Real = float;
extern "C" void SCOTCH_version(int*, int*, int*);
extern "C" void SCOTCH_randomReset();
#endif

namespace twoscale {
namespace {

// One spare entry, because ParMETIS refuses the null pointer of an empty vector.
std::vector<Index> widen(const int* values, size_t count) {
  std::vector<Index> result(count + 1);
  std::copy_n(values, count, result.begin());
  return result;
}

}  // namespace

bool parmetisIsScotch() {
#ifdef PARMETIS_MAJOR_VERSION
  return false;
#else
  return true;
#endif
}

const char* parmetisVersion() {
#ifdef PARMETIS_MAJOR_VERSION
  int number[] = {PARMETIS_MAJOR_VERSION, PARMETIS_MINOR_VERSION, PARMETIS_SUBMINOR_VERSION};
#else
  int number[3];
  SCOTCH_version(&number[0], &number[1], &number[2]);
#endif
  static const std::string version =
      std::to_string(number[0]) + "." + std::to_string(number[1]) + "." + std::to_string(number[2]);
  return version.c_str();
}

int parmetisPartKway(int comm, const int* distribution, const int* start, const int* adjacent,
                     const int* weights, int weightsPerVertex, int parts, float imbalance,
                     int* part) {
  PlainNumbers numbers;
#ifndef PARMETIS_MAJOR_VERSION
  // Otherwise the answer would depend on how many graphs this process has partitioned before.
  SCOTCH_randomReset();
#endif
  MPI_Comm handle = MPI_Comm_f2c(comm);
  int rank = 0, ranks = 0;
  MPI_Comm_rank(handle, &rank);
  MPI_Comm_size(handle, &ranks);
  size_t vertices = distribution[rank + 1] - distribution[rank];

  Index weightsOnVertices = 2, firstIndex = 0, constraints = weightsPerVertex, partCount = parts;
  Index options[] = {1, 0, 1};  // Use these options: print nothing, fixed seed.
  Index cut = 0;
  std::vector<Real> shares(static_cast<size_t>(parts) * weightsPerVertex, Real(1) / parts);
  std::vector<Real> tolerances(weightsPerVertex, imbalance);
  std::vector<Index> result(vertices + 1);
  int status = ParMETIS_V3_PartKway(
      widen(distribution, ranks + 1).data(), widen(start, vertices + 1).data(),
      widen(adjacent, start[vertices]).data(), widen(weights, vertices * weightsPerVertex).data(),
      nullptr, &weightsOnVertices, &firstIndex, &constraints, &partCount, shares.data(),
      tolerances.data(), options, &cut, result.data(), &handle);
  std::copy_n(result.begin(), vertices, part);
  // The work space would stay resident between the few blocks that are still in use.
  malloc_trim(0);
  return status;
}

}  // namespace twoscale
