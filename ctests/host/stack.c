/* Programs call the library on small stacks: in coroutines, and in pools of thousands of threads. */
#include <pthread.h>
#include <sys/mman.h>

#include "workload.h"

/* Of 64 KiB, the thread's own data and the test's frames take their share too. */
enum { ALLOWED = 64 << 10, PROVIDED = 4 << 20, UNTOUCHED = 0xa5 };

static void *run(void *page) {
    write_and_read(*(Page *)page);
    return NULL;
}

static void measure(Page page) {
    uint8_t *stack = mmap(NULL, PROVIDED, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    REQUIRE(stack != MAP_FAILED);
    memset(stack, UNTOUCHED, PROVIDED);
    pthread_attr_t attributes;
    pthread_t thread;
    REQUIRE(!pthread_attr_init(&attributes) && !pthread_attr_setstack(&attributes, stack, PROVIDED));
    REQUIRE(!pthread_create(&thread, &attributes, run, &page) && !pthread_join(thread, NULL));
    size_t unused = 0;
    while (stack[unused] == UNTOUCHED) unused++;
    subcontext("%zu bytes", PROVIDED - unused);
    CHECK(PROVIDED - unused <= ALLOWED);
    munmap(stack, PROVIDED);
}

/* This holds for an optimised build, and not for PROFILE=dev. */
TEST(stack_of_64_kib_is_enough) { for_each_kind(measure); }
