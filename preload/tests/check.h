// What the test programs share. They link with GMP and run under the preload.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))

static inline mp_ptr limbs(mp_size_t n) {
    mp_ptr memory = malloc(n * sizeof *memory);
    CHECK(memory);
    return memory;
}

static inline mp_ptr random_limbs(mp_size_t n, mp_limb_t seed) {
    mp_ptr memory = limbs(n);
    for (mp_size_t i = 0; i < n; i++) {
        seed = seed * 6364136223846793005u + 1442695040888963407u;
        memory[i] = seed ^ seed >> 29;
    }
    return memory;
}

// Without this, a preload that failed to load would pass every test.
static inline void check_preloaded(void) {
    Dl_info info;
    CHECK(dladdr(dlsym(RTLD_DEFAULT, "__gmpn_mul"), &info) && strstr(info.dli_fname, "libnikhilam_gmp"));
}
