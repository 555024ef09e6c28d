// Temporary arrays for one factorization. A small patch takes microseconds, so malloc would show.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <new>

#include "../common/pages.hpp"

namespace twoscale::cholesky {

constexpr size_t cacheLine = 64;

template <class T>
constexpr T larger(T a, T b) {
  return a < b ? b : a;
}
template <class T>
constexpr T smaller(T a, T b) {
  return a < b ? a : b;
}
template <class T>
constexpr T roundUp(T value, T step) {
  return (value + step - 1) / step * step;
}

inline void* allocateAligned(size_t bytes) {
  const size_t unit = bytes < kHugePage ? cacheLine : kHugePage;
  const size_t rounded = roundUp(larger<size_t>(bytes, 1), unit);
  void* memory = std::aligned_alloc(unit, rounded);
  if (memory == nullptr) throw std::bad_alloc();
  preferHugePages(memory, rounded);
  return memory;
}

/** A buffer that only grows, for a thread to keep. What it gains is zero. */
class GrowingBuffer {
 public:
  GrowingBuffer() = default;
  GrowingBuffer(const GrowingBuffer&) = delete;
  ~GrowingBuffer() { std::free(memory); }

  /** Earlier contents are lost when the buffer grows. */
  template <class T>
  T* atLeast(size_t count) {
    if (count * sizeof(T) > bytes) {
      size_t wanted = larger(count * sizeof(T), 2 * bytes);
      void* grown = std::memset(allocateAligned(wanted), 0, wanted);
      std::free(memory);
      memory = grown;
      bytes = wanted;
    }
    return static_cast<T*>(memory);
  }

 private:
  void* memory = nullptr;
  size_t bytes = 0;
};

/** Hands out arrays that live as long as it does. Those of one thread nest like a stack. */
class Scratch {
 public:
  Scratch() : pool(threadPool()), usedBefore(pool.used) {}
  Scratch(const Scratch&) = delete;

  ~Scratch() {
    pool.used = usedBefore;
    while (overflow != nullptr) {
      void* next = *static_cast<void**>(overflow);
      std::free(overflow);
      overflow = next;
    }
  }

  /** Uninitialized, and aligned to a cache line. */
  template <class T>
  T* take(size_t count) {
    size_t bytes = roundUp(count * sizeof(T), cacheLine);
    if (pool.used + bytes <= Pool::capacity) {
      pool.used += bytes;
      return reinterpret_cast<T*>(pool.memory + pool.used - bytes);
    }
    void* block = allocateAligned(bytes + cacheLine);
    *static_cast<void**>(block) = overflow;
    overflow = block;
    return reinterpret_cast<T*>(static_cast<char*>(block) + cacheLine);
  }

  template <class T>
  T* filled(size_t count, T value) {
    T* array = take<T>(count);
    for (size_t i = 0; i < count; i++) array[i] = value;
    return array;
  }

 private:
  /** Enough for patches of a few thousand nodes. Pages that are never touched cost nothing. */
  struct Pool {
    static constexpr size_t capacity = size_t{12} << 20;
    char* memory = static_cast<char*>(allocateAligned(capacity));
    size_t used = 0;
    ~Pool() { std::free(memory); }
  };

  static Pool& threadPool() {
    static thread_local Pool pool;
    return pool;
  }

  Pool& pool;
  size_t usedBefore;
  void* overflow = nullptr;  // a list of the blocks that did not fit in the pool
};

}  // namespace twoscale::cholesky
