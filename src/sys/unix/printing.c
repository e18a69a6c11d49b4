/* The library's own uses of `printf`. */
#include <stdarg.h>
#include <stdio.h>

void ferrotiff_format_real(char *text, size_t size, const char *format, double number) {
    snprintf(text, size, format, number);
}

void ferrotiff_print_to_stderr(const char *format, va_list list) { vfprintf(stderr, format, list); }
