#include "process_shim.h"

#include <dlfcn.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <time.h>

#include <cstdlib>
#include <initializer_list>

#include "../kernels/common/pages.hpp"

namespace twoscale {
namespace {

// The dynamic linker's own order: the global scope, then the user's dependencies.
void* resolve(const char* symbol, const char* user) {
  for (const char* scope : {static_cast<const char*>(nullptr), user}) {
    void* library = dlopen(scope, RTLD_LAZY | RTLD_NOLOAD);
    if (library == nullptr) continue;
    void* address = dlsym(library, symbol);
    dlclose(library);
    if (address != nullptr) return address;
  }
  return nullptr;
}

}  // namespace

const char* loadGlobally(const char* path) {
  return dlopen(path, RTLD_NOW | RTLD_GLOBAL) == nullptr ? dlerror() : nullptr;
}

const char* providerOf(const char* symbol, const char* user) {
  Dl_info info;
  void* address = resolve(symbol, user);
  return address != nullptr && dladdr(address, &info) != 0 ? info.dli_fname : nullptr;
}

bool callWithInt(const char* symbol, const char* user, int argument) {
  auto function = reinterpret_cast<void (*)(int)>(resolve(symbol, user));
  if (function != nullptr) function(argument);
  return function != nullptr;
}

void setEnvironment(const char* name, const char* value) {
  if (value == nullptr) {
    unsetenv(name);
  } else {
    setenv(name, value, 1);
  }
}

int64_t allocatedBytes() {
#if __GLIBC_PREREQ(2, 33)
  struct mallinfo2 info = mallinfo2();
#else
  struct mallinfo info = mallinfo();
#endif
  return static_cast<int64_t>(info.uordblks) + info.hblkhd;
}

void releaseMappedPages(void* start, int64_t bytes) { madvise(start, bytes, MADV_DONTNEED); }

void dropHugePagesIfSlow() {
  constexpr size_t smallPage = 4096, smallPages = 32;
  char* memory = static_cast<char*>(mapHugePages(2 * kHugePage));
  if (memory == nullptr) return;
  madvise(memory + kHugePage, kHugePage, MADV_NOHUGEPAGE);
  auto secondsToTouch = [](volatile char* first, size_t pages) {
    timespec before, after;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &before);
    for (size_t page = 0; page < pages; page++) first[page * smallPage] = 1;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &after);
    return double(after.tv_sec - before.tv_sec) + 1e-9 * double(after.tv_nsec - before.tv_nsec);
  };
  const double small = secondsToTouch(memory + kHugePage, smallPages) / smallPages;
  const double huge = secondsToTouch(memory, kHugePage / smallPage) / (kHugePage / smallPage);
  munmap(memory, 2 * kHugePage);
  if (huge > 3 * small) prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
}

}  // namespace twoscale
