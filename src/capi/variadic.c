/* Starts and walks argument lists, which stable Rust cannot. Every decision is made on the Rust side. */
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

typedef struct tiff TIFF;

/* As `Route` in libtiff/messages.rs. */
typedef struct {
    int (*own)(TIFF *, void *, const char *, const char *, va_list);
    void *user_data;
    void (*plain)(const char *, const char *, va_list);
    void (*extended)(void *, const char *, const char *, va_list);
    void *client;
} Route;

enum { WARNING, ERROR };

void ferrotiff_route(TIFF *tif, int level, Route *route);
void ferrotiff_print_to_stderr(const char *format, va_list list);
int TIFFVSetField(TIFF *tif, uint32_t tag, va_list list);
int TIFFVGetField(TIFF *tif, uint32_t tag, va_list list);
int TIFFVGetFieldDefaulted(TIFF *tif, uint32_t tag, va_list list);

_Static_assert(sizeof(va_list) <= 32, "Arguments in variadic.rs has room for 32 bytes");

void ferrotiff_arguments_begin(va_list *copy, va_list list) { va_copy(*copy, list); }
void ferrotiff_arguments_end(va_list *copy) { va_end(*copy); }
int ferrotiff_next_int(va_list *list) { return va_arg(*list, int); }
uint64_t ferrotiff_next_wide(va_list *list) { return va_arg(*list, uint64_t); }
double ferrotiff_next_double(va_list *list) { return va_arg(*list, double); }
void *ferrotiff_next_pointer(va_list *list) { return va_arg(*list, void *); }

/* Rust has to assume that this initialises the memory: see `output` in pointer.rs. */
void ferrotiff_freeze(void *start, size_t size) {
    (void)start;
    (void)size;
}

#define FIELD_CALL(name, with_list)            \
    int name(TIFF *tif, uint32_t tag, ...) {   \
        va_list list;                          \
        va_start(list, tag);                   \
        int result = with_list(tif, tag, list); \
        va_end(list);                          \
        return result;                         \
    }

FIELD_CALL(TIFFSetField, TIFFVSetField)
FIELD_CALL(TIFFGetField, TIFFVGetField)
FIELD_CALL(TIFFGetFieldDefaulted, TIFFVGetFieldDefaulted)

static void print(const char *format, ...) {
    va_list list;
    va_start(list, format);
    ferrotiff_print_to_stderr(format, list);
    va_end(list);
}

static void print_message(const char *module, const char *prefix, const char *format, va_list list) {
    print("%s%s%s", module ? module : "", module ? ": " : "", prefix);
    ferrotiff_print_to_stderr(format, list);
    print(".\n");
}

void ferrotiff_print_error(const char *module, const char *format, va_list list) {
    print_message(module, "", format, list);
}

void ferrotiff_print_warning(const char *module, const char *format, va_list list) {
    print_message(module, "Warning, ", format, list);
}

/* Each handler gets a list of its own, since it uses it up. */
static void follow(const Route *route, TIFF *tif, const char *module, const char *format, va_list list) {
    va_list copy;
    if (route->own) {
        va_copy(copy, list);
        int is_handled = route->own(tif, route->user_data, module, format, copy);
        va_end(copy);
        if (is_handled) return;
    }
    if (route->plain) {
        va_copy(copy, list);
        route->plain(module, format, copy);
        va_end(copy);
    }
    if (route->extended) route->extended(route->client, module, format, list);
}

#define FOLLOW(route, tif)                       \
    va_list list;                                \
    va_start(list, format);                      \
    follow(route, tif, module, format, list);    \
    va_end(list)

void ferrotiff_report(const Route *route, TIFF *tif, const char *module, const char *format, ...) {
    FOLLOW(route, tif);
}

#define REPORTERS(name, level)                                                     \
    void name(const char *module, const char *format, ...) {                       \
        Route route;                                                               \
        ferrotiff_route(NULL, level, &route);                                      \
        FOLLOW(&route, NULL);                                                      \
    }                                                                              \
    void name##Ext(void *client, const char *module, const char *format, ...) {    \
        Route route;                                                               \
        ferrotiff_route(NULL, level, &route);                                      \
        route.client = client;                                                     \
        FOLLOW(&route, NULL);                                                      \
    }                                                                              \
    void name##ExtR(TIFF *tif, const char *module, const char *format, ...) {      \
        Route route;                                                               \
        ferrotiff_route(tif, level, &route);                                       \
        FOLLOW(&route, tif);                                                       \
    }

REPORTERS(TIFFError, ERROR)
REPORTERS(TIFFWarning, WARNING)
