/* Calling a library that MSVC built, for which there is neither a header nor an import library here. */
#ifndef PEER_H
#define PEER_H

#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "failed: %s\n", #condition), exit(1)))

static HMODULE peer;

static void *function(const char *name) {
    void *address = (void *)GetProcAddress(peer, name);
    REQUIRE(address);
    return address;
}

/* The arguments are passed as they are, so each must have its parameter's type. */
#define CALL(result, name, ...) ((result(*)())function(#name))(__VA_ARGS__)

/* Loads the library, and tells on stderr which libtiff came with it. */
static void load_peer(const char *path, const char *libtiff_name) {
    REQUIRE(peer = LoadLibraryExA(path, NULL, LOAD_WITH_ALTERED_SEARCH_PATH));
    const char *(*version)(void) = (void *)GetProcAddress(GetModuleHandleA(libtiff_name), "TIFFGetVersion");
    REQUIRE(version);
    fprintf(stderr, "%s\n", version());
}

#endif
