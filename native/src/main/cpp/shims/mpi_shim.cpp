#include "mpi_shim.h"

#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <numeric>
#include <optional>
#include <thread>
#include <tuple>
#include <vector>

#include "meter.hpp"
#include "plain_numbers.h"
#include "waiting_shim.h"

namespace twoscale {
namespace {

enum Tag { MESSAGE, EXCHANGE, SUBGROUP, CLAIM };

bool startedHere = false;
MPI_Comm ending = MPI_COMM_NULL;
MPI_Comm meeting = MPI_COMM_NULL;
MPI_Request voteRequest = MPI_REQUEST_NULL;
int64_t vote = 0;
Meter meter;

MPI_Comm handle(int comm) { return MPI_Comm_f2c(comm); }

MPI_Datatype element(int width) {
  return width == 8 ? MPI_INT64_T : width == 4 ? MPI_INT32_T : MPI_BYTE;
}

MPI_Op operation(Reduction reduction) {
  return reduction == SUM ? MPI_SUM : reduction == MIN ? MPI_MIN : MPI_MAX;
}

std::vector<int> offsets(int comm, const int* counts) {
  std::vector<int> result(mpiSize(comm));
  std::exclusive_scan(counts, counts + result.size(), result.begin(), 0);
  return result;
}

// Meters a collective call to which this rank gives so many bytes, unless it is alone.
std::optional<Wait> collective(int comm, int64_t bytes) {
  if (mpiSize(comm) == 1) return std::nullopt;
  meter.collective(bytes);
  return std::optional<Wait>(std::in_place, meter);
}

// Ranks that have nothing for each other exchange no message.
void exchange(int comm, int width, int partners, const int* ranks, const void* send,
              const int* sendCounts, void* receive, const int* receiveCounts) {
  Wait wait(meter);
  int self = mpiRank(comm);
  std::vector<MPI_Request> requests;
  char* in = static_cast<char*>(receive);
  for (int i = 0; i < partners; in += int64_t{width} * receiveCounts[i++]) {
    if (receiveCounts[i] == 0) continue;
    MPI_Irecv(in, receiveCounts[i], element(width), ranks[i], EXCHANGE, handle(comm),
              &requests.emplace_back());
  }
  const char* out = static_cast<const char*>(send);
  for (int i = 0; i < partners; out += int64_t{width} * sendCounts[i++]) {
    if (sendCounts[i] == 0) continue;
    if (ranks[i] != self) meter.message(int64_t{width} * sendCounts[i]);
    MPI_Isend(out, sendCounts[i], element(width), ranks[i], EXCHANGE, handle(comm),
              &requests.emplace_back());
  }
  MPI_Waitall(requests.size(), requests.data(), MPI_STATUSES_IGNORE);
}

// A copy that is never freed, since it becomes the process's environment.
char** copyEnvironment() {
  char** end = environ;
  while (*end != nullptr) end++;
  char** copy = new char*[end - environ + 1];
  std::copy(environ, end + 1, copy);
  return copy;
}

// These cut the start of a lone process from 0.4 s to a few hundredths. The user's settings win.
void skipNetworksAndDevices() {
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  setenv("OMPI_MCA_osc", "sm", 0);
  setenv("OMPI_MCA_coll", "self,basic,libnbc", 0);
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  // Lone processes that start together would race to make and remove the same directory.
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  setenv("HWLOC_PLUGINS_PATH", "", 0);
  setenv("HWLOC_COMPONENTS", "no_os,stop", 0);
}

// Our threads call MPI in turn. For that level, Open MPI up to 4.1.6 and from 5.0.0 to 5.0.3 gives
// UCX a worker that only one thread may ever use. The level above costs locks, but is safe.
int threadLevel() {
  const char* layer = getenv("OMPI_MCA_pml");
  if (layer != nullptr && strcmp(layer, "ob1") == 0) return MPI_THREAD_SERIALIZED;
  int first = 0, second = 0, third = 0;
  sscanf(mpiVersion(), "Open MPI v%d.%d.%d", &first, &second, &third);
  auto mended = first < 5 ? std::tuple(4, 1, 7) : std::tuple(5, 0, 4);
  return std::tuple(first, second, third) < mended ? MPI_THREAD_MULTIPLE : MPI_THREAD_SERIALIZED;
}

}  // namespace

void mpiInit(bool alone) {
  int started = 0;
  MPI_Initialized(&started);
  if (!started) {
    // UCX would catch the SIGSEGV that the JVM uses for its null checks.
    setenv("UCX_ERROR_SIGNALS", "", 0);
    // PT-Scotch's threads would make partitions differ from run to run.
    setenv("SCOTCH_PTHREAD_NUMBER", "1", 0);
    char** before = alone ? copyEnvironment() : nullptr;
    if (alone) skipNetworksAndDevices();
    PlainNumbers numbers;
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, threadLevel(), &provided);
    // Child processes must not take themselves for a part of this job.
    if (alone) environ = before;
    if (!alone) waitConsiderately();
    startedHere = true;
  }
  MPI_Comm_dup(MPI_COMM_WORLD, &ending);
  MPI_Comm_dup(MPI_COMM_WORLD, &meeting);
}

void mpiFinalize() {
  if (startedHere) MPI_Finalize();
  startedHere = false;
}

void mpiAbort(int exitCode) { MPI_Abort(MPI_COMM_WORLD, exitCode); }

const char* mpiVersion() {
  static char version[MPI_MAX_LIBRARY_VERSION_STRING];
  int length = 0;
  MPI_Get_library_version(version, &length);
  return version;
}

void mpiReadMeter(int64_t* figures) {
  figures[0] = threadNanos() - meter.waitNanos;
  figures[1] = meter.messages;
  figures[2] = meter.bytes;
  figures[3] = meter.collectives;
}

int64_t mpiMeterAddress() { return reinterpret_cast<int64_t>(&meter); }

int mpiWorld() { return MPI_Comm_c2f(MPI_COMM_WORLD); }

int mpiSelf() { return MPI_Comm_c2f(MPI_COMM_SELF); }

int mpiRank(int comm) {
  int rank = 0;
  MPI_Comm_rank(handle(comm), &rank);
  return rank;
}

int mpiSize(int comm) {
  int size = 0;
  MPI_Comm_size(handle(comm), &size);
  return size;
}

int mpiSplit(int comm, int color, int key) {
  MPI_Comm part;
  auto wait = collective(comm, 0);
  MPI_Comm_split(handle(comm), color, key, &part);
  return MPI_Comm_c2f(part);
}

int mpiSplitByHost(int comm) {
  MPI_Comm part;
  auto wait = collective(comm, 0);
  MPI_Comm_split_type(handle(comm), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &part);
  return MPI_Comm_c2f(part);
}

int mpiSubgroup(int comm, int count, const int* ranks) {
  MPI_Group all, some;
  MPI_Comm part;
  auto wait = collective(comm, 0);
  MPI_Comm_group(handle(comm), &all);
  MPI_Group_incl(all, count, ranks, &some);
  MPI_Comm_create_group(handle(comm), some, SUBGROUP, &part);
  MPI_Group_free(&some);
  MPI_Group_free(&all);
  return MPI_Comm_c2f(part);
}

void mpiFree(int comm) {
  MPI_Comm freed = handle(comm);
  MPI_Comm_free(&freed);
}

void mpiBarrier(int comm) {
  auto wait = collective(comm, 0);
  MPI_Barrier(handle(comm));
}

void mpiReduceDoubles(int comm, double* values, int count, Reduction reduction) {
  auto wait = collective(comm, count * sizeof *values);
  MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, operation(reduction), handle(comm));
}

void mpiReduceLongs(int comm, int64_t* values, int count, Reduction reduction) {
  auto wait = collective(comm, count * sizeof *values);
  MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_INT64_T, operation(reduction), handle(comm));
}

int64_t mpiExclusiveSum(int comm, int64_t value) {
  int64_t inclusive = 0;
  auto wait = collective(comm, sizeof value);
  MPI_Scan(&value, &inclusive, 1, MPI_INT64_T, MPI_SUM, handle(comm));
  return inclusive - value;
}

void mpiAllGatherCounts(int comm, int count, int* counts) {
  auto wait = collective(comm, sizeof count);
  MPI_Allgather(&count, 1, MPI_INT, counts, 1, MPI_INT, handle(comm));
}

void mpiAllToAllCounts(int comm, const int* sendCounts, int* receiveCounts) {
  auto wait = collective(comm, mpiSize(comm) * sizeof *sendCounts);
  MPI_Alltoall(sendCounts, 1, MPI_INT, receiveCounts, 1, MPI_INT, handle(comm));
}

void mpiBroadcast(int comm, int width, void* data, int count, int root) {
  auto wait = collective(comm, int64_t{width} * count);
  MPI_Bcast(data, count, element(width), root, handle(comm));
}

void mpiGather(int comm, int width, void* send, int count, void* receive, const int* counts,
               int root) {
  MPI_Datatype type = element(width);
  std::vector<int> starts = offsets(comm, counts);
  auto wait = collective(comm, int64_t{width} * count);
  if (root < 0) {
    MPI_Allgatherv(send, count, type, receive, counts, starts.data(), type, handle(comm));
  } else {
    MPI_Gatherv(send, count, type, receive, counts, starts.data(), type, root, handle(comm));
  }
}

void mpiAllToAll(int comm, int width, void* send, const int* sendCounts, void* receive,
                 const int* receiveCounts) {
  std::vector<int> ranks(mpiSize(comm));
  std::iota(ranks.begin(), ranks.end(), 0);
  exchange(comm, width, ranks.size(), ranks.data(), send, sendCounts, receive, receiveCounts);
}

void mpiExchange(int comm, int neighbourCount, const int* neighbours, void* send,
                 const int* sendCounts, void* receive, const int* receiveCounts) {
  exchange(comm, sizeof(double), neighbourCount, neighbours, send, sendCounts, receive,
           receiveCounts);
}

void mpiExchangeArrays(int comm, int neighbourCount, const int* neighbours, const double* send,
                       const int* sendCounts, double* receive, const int* receiveCounts) {
  exchange(comm, sizeof(double), neighbourCount, neighbours, send, sendCounts, receive,
           receiveCounts);
}

void mpiSend(int comm, int width, void* data, int count, int to) {
  Wait wait(meter);
  meter.message(int64_t{width} * count);
  MPI_Send(data, count, element(width), to, MESSAGE, handle(comm));
}

int mpiProbe(int comm, int width, int from) {
  MPI_Status status;
  int count = 0;
  Wait wait(meter);
  MPI_Probe(from, MESSAGE, handle(comm), &status);
  MPI_Get_count(&status, element(width), &count);
  return count;
}

void mpiReceive(int comm, int width, void* data, int count, int from) {
  Wait wait(meter);
  MPI_Recv(data, count, element(width), from, MESSAGE, handle(comm), MPI_STATUS_IGNORE);
}

bool mpiMeet(int milliseconds) {
  Wait wait(meter);
  auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(milliseconds);
  MPI_Request requests[2];
  MPI_Ibarrier(meeting, &requests[0]);
  int met = 0;
  MPI_Test(&requests[0], &met, MPI_STATUS_IGNORE);
  while (!met && std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(std::chrono::microseconds(100));
    MPI_Test(&requests[0], &met, MPI_STATUS_IGNORE);
  }
  // A late rank finds that all have come, and must still learn that some have left. Those leave
  // their requests to end during later calls, so their buffer has to stay.
  int* stayed = new int(met);
  MPI_Iallreduce(MPI_IN_PLACE, stayed, 1, MPI_INT, MPI_MIN, meeting, &requests[1]);
  if (!met) return false;
  MPI_Wait(&requests[1], MPI_STATUS_IGNORE);
  met = *stayed;
  delete stayed;
  return met;
}

void mpiStartVote(int64_t value) {
  vote = value;
  MPI_Iallreduce(MPI_IN_PLACE, &vote, 1, MPI_INT64_T, MPI_MIN, ending, &voteRequest);
}

bool mpiVoteEnded(int64_t* minimum) {
  int ended = 0;
  MPI_Test(&voteRequest, &ended, MPI_STATUS_IGNORE);
  if (ended) *minimum = vote;
  return ended;
}

void mpiClaimReport() {
  int world = mpiWorld();
  for (int rank = mpiRank(world) + 1; rank < mpiSize(world); rank++) {
    MPI_Request request;
    MPI_Isend(nullptr, 0, MPI_BYTE, rank, CLAIM, ending, &request);
    MPI_Request_free(&request);
  }
}

bool mpiReportClaimed() {
  int claimed = 0;
  MPI_Iprobe(MPI_ANY_SOURCE, CLAIM, ending, &claimed, MPI_STATUS_IGNORE);
  return claimed;
}

}  // namespace twoscale
