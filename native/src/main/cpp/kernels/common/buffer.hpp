#pragma once

#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

#include "pages.hpp"

namespace twoscale {

/**
 * A zeroed array with a little readable slack at its end. A large one is mapped, so that the
 * threads that fill it take its page faults, and the pages that none touches cost nothing.
 */
template <class T>
class Buffer {
 public:
  Buffer() = default;

  explicit Buffer(size_t count) : bytes_((count * sizeof(T) + 2 * kLine - 1) / kLine * kLine) {
    void* memory;
    if (bytes_ < kMapped) {
      memory = std::aligned_alloc(kLine, bytes_);
      if (memory == nullptr) throw std::bad_alloc();
      std::memset(memory, 0, bytes_);
    } else {
      bytes_ = (bytes_ + kLargestPage - 1) / kLargestPage * kLargestPage;
      memory = mapHugePages(bytes_);
      if (memory == nullptr) throw std::bad_alloc();
    }
    data_ = static_cast<T*>(memory);
  }

  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }

  ~Buffer() {
    if (bytes_ < kMapped) {
      std::free(data_);
    } else {
      munmap(data_, bytes_);
    }
  }

  T* data() const { return data_; }
  T& operator[](size_t index) const { return data_[index]; }

 private:
  static constexpr size_t kLine = 64;
  static constexpr size_t kMapped = 1 << 20;
  /** Of the ordinary pages. A huge one at the end would be half empty. */
  static constexpr size_t kLargestPage = 1 << 16;
  T* data_ = nullptr;
  size_t bytes_ = 0;
};

/** Runs some work, and tells whether its memory sufficed. */
template <class F>
inline bool fits(F work) {
  try {
    work();
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

}  // namespace twoscale
