#include "harness.h"

static Messages pending;
static struct { TIFFErrorHandler error, warning; } defaults[2];

static void keep(const char *module, const char *format, va_list arguments) {
    int used = snprintf(pending.last, sizeof pending.last, "%.60s: ", module ? module : "");
    vsnprintf(pending.last + used, sizeof pending.last - used, format, arguments);
}

static void on_error(const char *module, const char *format, va_list arguments) {
    pending.errors++;
    keep(module, format, arguments);
    if (strstr(pending.last, "internal error")) record_condition("a panic", "no call ends in one", false, true);
}

static void on_warning(const char *module, const char *format, va_list arguments) {
    pending.warnings++;
    if (!pending.errors) keep(module, format, arguments);
}

void collect_messages(void) {
    TIFFErrorHandler error = TIFFSetErrorHandler(on_error), warning = TIFFSetWarningHandler(on_warning);
    if (defaults[library_in_use()].error) return;
    defaults[library_in_use()].error = error;
    defaults[library_in_use()].warning = warning;
}

void restore_default_handlers(void) {
    TIFFSetErrorHandler(defaults[library_in_use()].error);
    TIFFSetWarningHandler(defaults[library_in_use()].warning);
}

Messages take_messages(void) {
    Messages taken = pending;
    pending = (Messages){0};
    return taken;
}
