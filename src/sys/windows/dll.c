/* The entry point of tiff.dll, which finds the program's C runtime. The static library does not hold this file. */
#define PSAPI_VERSION 2
#include "runtime.h"

#include <psapi.h>
#include <string.h>

/* The first library that `module` imports and that `is_wanted` accepts, or NULL. */
static const char *imported(HMODULE module, BOOL (*is_wanted)(const char *name)) {
    const char *base = (const char *)module;
    const IMAGE_NT_HEADERS *headers = (const IMAGE_NT_HEADERS *)(base + ((const IMAGE_DOS_HEADER *)base)->e_lfanew);
    /* A .NET assembly may have the headers of the other word size. */
    if (headers->OptionalHeader.Magic != IMAGE_NT_OPTIONAL_HDR_MAGIC) return NULL;
    DWORD table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;
    if (!table) return NULL;
    for (const IMAGE_IMPORT_DESCRIPTOR *entry = (const IMAGE_IMPORT_DESCRIPTOR *)(base + table); entry->Name; entry++)
        if (is_wanted(base + entry->Name)) return base + entry->Name;
    return NULL;
}

/* The DLL may have been given any name. */
static char own_path[4 * MAX_PATH];

static BOOL is_this_library(const char *name) {
    const char *separator = strrchr(own_path, '\\');
    return !_stricmp(name, separator ? separator + 1 : own_path);
}

static BOOL starts_with(const char *name, const char *start) { return !_strnicmp(name, start, strlen(start)); }

static BOOL is_runtime(const char *name) {
    return starts_with(name, "api-ms-win-crt-") || starts_with(name, "ucrtbase") || starts_with(name, "msvcr");
}

/* The runtime of `module`, which then stays loaded, or NULL if it has its own copy. */
static HMODULE runtime_of(HMODULE module) {
    const char *name = imported(module, is_runtime);
    HMODULE runtime = NULL;
    if (name)
        GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_PIN, starts_with(name, "api-") ? "ucrtbase" : name, &runtime);
    return runtime && GetProcAddress(runtime, "realloc") ? runtime : NULL;
}

/* The first module that is linked to this library, or else the program itself, which must have asked for it by name. */
static HMODULE find_user(void) {
    static HMODULE modules[2048];
    DWORD size = 0;
    EnumProcessModules(GetCurrentProcess(), modules, sizeof modules, &size);
    if (size > sizeof modules) size = sizeof modules;
    for (size_t at = 0; at < size / sizeof *modules; at++)
        if (imported(modules[at], is_this_library)) return modules[at];
    return GetModuleHandleA(NULL);
}

#if defined(__GNUC__) && defined(__i386__)

void __register_frame_info(const void *tables, void *entry);

/* This file is linked first, so the library's unwind tables follow this mark. */
static const char unwind_tables[0] __attribute__((used, section(".eh_frame"), aligned(4)));

/* If the process has GCC's shared unwinder, the startup code gives our tables to that one alone. A panic uses the
 * library's own unwinder, and would end the process for want of them. */
static void register_unwind_tables(void) {
    static void *entry[16];
    if (GetModuleHandleA("libgcc_s_dw2-1.dll")) __register_frame_info(unwind_tables, entry);
}

#else

static void register_unwind_tables(void) {}

#endif

/* The loader's lock is held here, so no module is unloaded meanwhile and no call of the library has begun. */
BOOL WINAPI DllMain(HINSTANCE self, DWORD reason, void *reserved) {
    (void)reserved;
    if (reason != DLL_PROCESS_ATTACH) return TRUE;
    GetModuleFileNameA(self, own_path, sizeof own_path - 1);
    ferrotiff_use_runtime(runtime_of(find_user()));
    register_unwind_tables();
    return TRUE;
}
