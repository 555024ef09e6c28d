// What a rank sends, and the CPU time that it spends inside MPI, which is nearly all waiting.
#pragma once

#include <cstdint>
#include <ctime>

namespace twoscale {

/** The CPU time of the calling thread. */
inline int64_t threadNanos() {
  timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * int64_t{1'000'000'000} + now.tv_nsec;
}

struct Meter {
  int64_t waitNanos = 0;
  int64_t messages = 0;
  int64_t bytes = 0;
  int64_t collectives = 0;

  void message(int64_t size) {
    messages++;
    bytes += size;
  }

  void collective(int64_t size) {
    collectives++;
    bytes += size;
  }
};

/** Counts its lifetime as a wait. */
class Wait {
 public:
  explicit Wait(Meter& meter) : meter(meter) {}
  Wait(const Wait&) = delete;
  ~Wait() { meter.waitNanos += threadNanos() - start; }

 private:
  Meter& meter;
  int64_t start = threadNanos();
};

}  // namespace twoscale
