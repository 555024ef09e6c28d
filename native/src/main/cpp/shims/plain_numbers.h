#pragma once

#include <locale.h>

namespace twoscale {

/**
 * While it lives, this thread's C library writes and reads numbers with a decimal point. The JVM
 * takes on the user's locale, in which a library may fail to parse what it has printed itself.
 */
class PlainNumbers {
 public:
  PlainNumbers() : plain(newlocale(LC_ALL_MASK, "C", nullptr)), before(uselocale(plain)) {}
  PlainNumbers(const PlainNumbers&) = delete;
  PlainNumbers& operator=(const PlainNumbers&) = delete;

  ~PlainNumbers() {
    uselocale(before);
    if (plain != nullptr) freelocale(plain);
  }

 private:
  locale_t plain;
  locale_t before;
};

}  // namespace twoscale
