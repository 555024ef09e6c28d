// MPI's C API with communicators passed as Fortran integers, which every MPI has and MUMPS wants.
// Counts and offsets are in elements of `width` bytes. MPI's errors end the job.
#pragma once

#include <cstdint>

namespace twoscale {

enum Reduction { SUM, MIN, MAX };

/** Starts MPI, unless the program has already. A process that is `alone` opens no network. */
void mpiInit(bool alone);
/** Stops MPI if mpiInit started it. */
void mpiFinalize();
void mpiAbort(int exitCode);
const char* mpiVersion();

/** The calling thread's CPU nanoseconds outside MPI; then messages, bytes and collectives. */
void mpiReadMeter(int64_t* figures);
/** For a library that calls MPI by itself. */
int64_t mpiMeterAddress();

int mpiWorld();
int mpiSelf();
int mpiRank(int comm);
int mpiSize(int comm);
int mpiSplit(int comm, int color, int key);
int mpiSplitByHost(int comm);
int mpiSubgroup(int comm, int count, const int* ranks);
void mpiFree(int comm);

void mpiBarrier(int comm);
void mpiReduceDoubles(int comm, double* values, int count, Reduction reduction);
void mpiReduceLongs(int comm, int64_t* values, int count, Reduction reduction);
int64_t mpiExclusiveSum(int comm, int64_t value);
void mpiAllGatherCounts(int comm, int count, int* counts);
void mpiAllToAllCounts(int comm, const int* sendCounts, int* receiveCounts);

void mpiBroadcast(int comm, int width, void* data, int count, int root);
/** A negative root gathers on every rank. */
void mpiGather(int comm, int width, void* send, int count, void* receive, const int* counts,
               int root);
/** Sends nothing where a count is zero. */
void mpiAllToAll(int comm, int width, void* send, const int* sendCounts, void* receive,
                 const int* receiveCounts);
/** The same for doubles, among some ranks. */
void mpiExchange(int comm, int neighbourCount, const int* neighbours, void* send,
                 const int* sendCounts, void* receive, const int* receiveCounts);
/** The same on copies of two Java arrays. */
void mpiExchangeArrays(int comm, int neighbourCount, const int* neighbours, const double* send,
                       const int* sendCounts, double* receive, const int* receiveCounts);
void mpiSend(int comm, int width, void* data, int count, int to);
/** Waits for the next message from a rank and returns its length. */
int mpiProbe(int comm, int width, int from);
void mpiReceive(int comm, int width, void* data, int count, int from);

/** Waits for all ranks, but not for ever. All get the same answer: whether none gave up. */
bool mpiMeet(int milliseconds);

/** Starts taking the minimum over all ranks, on a communicator that nothing else uses. */
void mpiStartVote(int64_t value);
/** Whether every rank has voted. If so, the minimum is stored. */
bool mpiVoteEnded(int64_t* minimum);
/** Tells the higher ranks, without waiting, that this one will report a failure. */
void mpiClaimReport();
/** Whether a lower rank has called mpiClaimReport. */
bool mpiReportClaimed();

}  // namespace twoscale
