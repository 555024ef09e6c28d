// What Java cannot ask of the dynamic linker and the C library by itself.
#pragma once

#include <cstdint>

namespace twoscale {

/** Loads a library so that its symbols win in those loaded later. Returns the error, or null. */
const char* loadGlobally(const char* path);

/** The file that serves `symbol` to the loaded library `user`, or null if none does. */
const char* providerOf(const char* symbol, const char* user);

/** Calls `void symbol(int)` as the loaded library `user` sees it; false if there is none. */
bool callWithInt(const char* symbol, const char* user, int argument);

/** Sets an environment variable for native code; null removes it. */
void setEnvironment(const char* name, const char* value);

/** The bytes that malloc has handed out and not got back. */
int64_t allocatedBytes();

/**
 * Turns huge pages off for this process if touching one takes much longer than touching as many
 * small ones, as it does where a virtual machine's host must first supply the memory.
 */
void dropHugePagesIfSlow();

/** Unmaps the pages of a file's mapping until they are read again. It must start at a page. */
void releaseMappedPages(void* start, int64_t bytes);

}  // namespace twoscale
