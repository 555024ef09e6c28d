// Where factors live. Most are smaller than a huge page, and together they are most of a run's
// memory. From malloc they would come in small pages, whose first touches cost more than the
// factorization.
#pragma once

#include <map>
#include <mutex>
#include <set>
#include <utility>

#include "scratch.h"

namespace twoscale::cholesky {

/** Cuts blocks out of chunks of huge pages. A chunk goes back to the system when it is all free. */
class FactorStore {
 public:
  /** Aligned to a cache line. Throws std::bad_alloc. */
  static void* allocate(size_t bytes) {
    return isStored(bytes) ? instance().take(roundUp(bytes, cacheLine)) : allocateAligned(bytes);
  }

  static void release(void* block, size_t bytes) noexcept {
    if (!isStored(bytes)) return std::free(block);
    try {
      instance().give(static_cast<char*>(block), roundUp(bytes, cacheLine));
    } catch (const std::bad_alloc&) {
      // With no room to note the gap, it stays unused.
    }
  }

 private:
  static constexpr size_t chunkBytes = 32 * kHugePage;

  static bool isStored(size_t bytes) { return bytes >= 16 << 10 && bytes <= chunkBytes / 4; }

  /** Never destroyed, since Java's threads may outlive the library's statics. */
  static FactorStore& instance() {
    static FactorStore* store = new FactorStore;
    return *store;
  }

  /** From the smallest gap that fits, which for a patch that is factorized again is its old one. */
  char* take(size_t bytes) {
    std::lock_guard<std::mutex> lock(mutex);
    auto fit = gapsBySize.lower_bound({bytes, nullptr});
    auto [room, block] = fit != gapsBySize.end() ? *fit : std::pair{chunkBytes, mapChunk()};
    if (room > bytes) addGap(block + bytes, room - bytes);
    removeGap(block, room);
    return block;
  }

  void give(char* block, size_t bytes) {
    std::lock_guard<std::mutex> lock(mutex);
    auto after = gaps.find(block + bytes);
    if (after != gaps.end() && chunks.count(after->first) == 0) {
      bytes += after->second;
      removeGap(after->first, after->second);
    }
    auto before = gaps.lower_bound(block);
    if (before != gaps.begin() && chunks.count(block) == 0) {
      auto [start, size] = *--before;
      if (start + size == block) {
        removeGap(start, size);
        block = start;
        bytes += size;
      }
    }
    if (bytes < chunkBytes) return addGap(block, bytes);
    chunks.erase(block);
    munmap(block, chunkBytes);
  }

  char* mapChunk() {
    char* chunk = static_cast<char*>(mapHugePages(chunkBytes));
    if (chunk == nullptr) throw std::bad_alloc();
    chunks.insert(chunk);
    return chunk;
  }

  void addGap(char* start, size_t size) {
    gaps[start] = size;
    gapsBySize.insert({size, start});
  }

  void removeGap(char* start, size_t size) {
    gaps.erase(start);
    gapsBySize.erase({size, start});
  }

  std::mutex mutex;
  std::set<char*> chunks;
  std::map<char*, size_t> gaps;
  std::set<std::pair<size_t, char*>> gapsBySize;
};

}  // namespace twoscale::cholesky
