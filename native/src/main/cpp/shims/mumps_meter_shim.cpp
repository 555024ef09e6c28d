// MUMPS calls MPI's Fortran routines. This library is searched before MPI's own, so MUMPS finds
// these, which count and then call the originals through MPI's profiling interface.
#include "mumps_meter_shim.h"

#include "meter.hpp"

using twoscale::Meter;
using twoscale::Wait;
using Any = void*;

// Weak, since a static MUMPS need not bring them all. Fortran passes everything by address.
#define ORIGINAL(name, ...) extern "C" __attribute__((weak)) void pmpi_##name##_(__VA_ARGS__)
#define METERED(name, ...)     \
  ORIGINAL(name, __VA_ARGS__); \
  extern "C" void mpi_##name##_(__VA_ARGS__)

ORIGINAL(type_size, Any type, int* size, int* error);
ORIGINAL(comm_size, Any comm, int* size, int* error);

namespace {

// MUMPS waits by polling. Less time than this between two polls in vain was not spent on work.
constexpr int64_t LONGEST_IDLE_NANOS = 3000;

Meter unread;
Meter* meter = &unread;

int64_t bytes(const int* count, Any type) {
  int size = 0, error = 0;
  pmpi_type_size_(type, &size, &error);
  return int64_t{*count} * size;
}

int ranks(Any comm) {
  int size = 0, error = 0;
  pmpi_comm_size_(comm, &size, &error);
  return size;
}

template <typename Call>
void collective(Any comm, int64_t size, Call call) {
  if (ranks(comm) == 1) return call();
  Wait wait(*meter);
  meter->collective(size);
  call();
}

template <typename Call>
void poll(const int* found, Call call) {
  static int64_t lastInVain = 0;
  int64_t start = twoscale::threadNanos();
  if (start > lastInVain && start - lastInVain < LONGEST_IDLE_NANOS) start = lastInVain;
  call();
  int64_t end = twoscale::threadNanos();
  meter->waitNanos += end - start;
  lastInVain = *found ? 0 : end;
}

}  // namespace

void twoscale::mumpsUseMeter(int64_t address) { meter = reinterpret_cast<Meter*>(address); }

METERED(send, Any data, int* count, Any type, Any to, Any tag, Any comm, Any error) {
  Wait wait(*meter);
  meter->message(bytes(count, type));
  pmpi_send_(data, count, type, to, tag, comm, error);
}

METERED(isend, Any data, int* count, Any type, Any to, Any tag, Any comm, Any request, Any error) {
  Wait wait(*meter);
  meter->message(bytes(count, type));
  pmpi_isend_(data, count, type, to, tag, comm, request, error);
}

METERED(recv, Any data, Any count, Any type, Any from, Any tag, Any comm, Any status, Any error) {
  Wait wait(*meter);
  pmpi_recv_(data, count, type, from, tag, comm, status, error);
}

METERED(probe, Any from, Any tag, Any comm, Any status, Any error) {
  Wait wait(*meter);
  pmpi_probe_(from, tag, comm, status, error);
}

METERED(wait, Any request, Any status, Any error) {
  Wait wait(*meter);
  pmpi_wait_(request, status, error);
}

METERED(waitall, Any count, Any requests, Any statuses, Any error) {
  Wait wait(*meter);
  pmpi_waitall_(count, requests, statuses, error);
}

METERED(waitany, Any count, Any requests, Any index, Any status, Any error) {
  Wait wait(*meter);
  pmpi_waitany_(count, requests, index, status, error);
}

METERED(iprobe, Any from, Any tag, Any comm, int* found, Any status, Any error) {
  auto call = [&] { pmpi_iprobe_(from, tag, comm, found, status, error); };
  ranks(comm) == 1 ? call() : poll(found, call);
}

METERED(test, Any request, int* found, Any status, Any error) {
  poll(found, [&] { pmpi_test_(request, found, status, error); });
}

METERED(barrier, Any comm, Any error) {
  collective(comm, 0, [&] { pmpi_barrier_(comm, error); });
}

METERED(bcast, Any data, int* count, Any type, Any root, Any comm, Any error) {
  collective(comm, bytes(count, type), [&] { pmpi_bcast_(data, count, type, root, comm, error); });
}

METERED(reduce, Any in, Any out, int* count, Any type, Any op, Any root, Any comm, Any error) {
  collective(comm, bytes(count, type),
             [&] { pmpi_reduce_(in, out, count, type, op, root, comm, error); });
}

METERED(allreduce, Any in, Any out, int* count, Any type, Any op, Any comm, Any error) {
  collective(comm, bytes(count, type),
             [&] { pmpi_allreduce_(in, out, count, type, op, comm, error); });
}

METERED(gather, Any in, int* count, Any type, Any out, Any outCount, Any outType, Any root,
        Any comm, Any error) {
  collective(comm, bytes(count, type),
             [&] { pmpi_gather_(in, count, type, out, outCount, outType, root, comm, error); });
}

METERED(alltoall, Any in, int* count, Any type, Any out, Any outCount, Any outType, Any comm,
        Any error) {
  collective(comm, ranks(comm) * bytes(count, type),
             [&] { pmpi_alltoall_(in, count, type, out, outCount, outType, comm, error); });
}

METERED(comm_dup, Any comm, Any copy, Any error) {
  collective(comm, 0, [&] { pmpi_comm_dup_(comm, copy, error); });
}

METERED(comm_split, Any comm, Any color, Any key, Any part, Any error) {
  collective(comm, 0, [&] { pmpi_comm_split_(comm, color, key, part, error); });
}
