#include "exceptions.h"

#include <exception>
#include <memory>

static const auto token = std::make_shared<int>();

void throw_exception() { throw token; }

bool catches_exception(void (*body)()) {
    bool is_caught = false;
    try {
        body();
    } catch (const std::shared_ptr<int> &thrown) {
        is_caught = thrown == token;
    }
    return is_caught && token.use_count() == 1 && std::uncaught_exceptions() == 0;
}
