// A module with a GMP of its own, and memory functions that refuse any block but theirs. TAG tells two apart.
#include "check.h"

static void *allocate(size_t bytes) {
    size_t *block = malloc(bytes + 16);
    CHECK(block);
    return block[0] = TAG, block[1] = bytes, block + 2;
}

static void release(void *memory, size_t bytes) {
    size_t *block = (size_t *)memory - 2;
    CHECK(block[0] == TAG && block[1] == bytes);
    free(block);
}

static void *reallocate(void *memory, size_t old, size_t bytes) {
    void *moved = memcpy(allocate(bytes), memory, old < bytes ? old : bytes);
    return release(memory, old), moved;
}

static mpz_t x, y, z;

// At lengths that are taken, and at lengths that are handed on.
void work(void) {
    mp_set_memory_functions(allocate, reallocate, release);
    for (unsigned long e = 5; e < 100000; e *= 3) {
        mpz_inits(x, y, z, NULL);
        mpz_ui_pow_ui(x, 3, e), mpz_mul(y, x, x), mpz_addmul(y, y, x), mpz_tdiv_qr(z, y, y, x);
        CHECK(mpz_sgn(y) == 0);
        char *digits = mpz_get_str(NULL, 10, z);
        CHECK(!mpz_set_str(y, digits, 10) && !mpz_cmp(y, z));
        release(digits, strlen(digits) + 1);
        mpz_sqrt(z, z);
        CHECK(!mpz_cmp(z, x));
        mpz_clears(x, y, z, NULL);
    }
}

void start(void) { mpz_inits(x, y, NULL), mpz_ui_pow_ui(x, 3, 5000), mpz_setbit(x, 0); }

// With -O2 this is a jump, so the preload sees a caller that has no GMP.
void square(void) { mpz_mul(y, x, x); }

void finish(void) { mpz_clears(x, y, NULL); }
