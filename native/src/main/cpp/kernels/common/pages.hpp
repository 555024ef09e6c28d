// Huge pages for large arrays. A short run spends much of its time on first touches of memory, and
// one huge page takes the place of 512 of them.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>

namespace twoscale {

constexpr size_t kHugePage = size_t{2} << 20;

/** Asks for huge pages in a range that starts on one. A system without them ignores it. */
inline void preferHugePages(void* memory, size_t bytes) {
  if (bytes >= kHugePage) madvise(memory, bytes, MADV_HUGEPAGE);
}

/** Gives the system back the whole huge pages in a range whose contents are no longer needed. */
inline void releasePages(void* from, void* to) {
  const uintptr_t first = (reinterpret_cast<uintptr_t>(from) + kHugePage - 1) / kHugePage;
  const uintptr_t end = reinterpret_cast<uintptr_t>(to) / kHugePage;
  if (first < end) {
    madvise(reinterpret_cast<void*>(first * kHugePage), (end - first) * kHugePage, MADV_DONTNEED);
  }
}

/** Maps zeroed memory, a whole number of pages long, from a huge page's start. Null if it fails. */
inline void* mapHugePages(size_t bytes) {
  void* mapped =
      mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) return nullptr;
  const size_t before = -reinterpret_cast<uintptr_t>(mapped) % kHugePage;
  char* memory = static_cast<char*>(mapped) + before;
  if (before > 0) munmap(mapped, before);
  munmap(memory + bytes, kHugePage - before);
  preferHugePages(memory, bytes);
  return memory;
}

}  // namespace twoscale
