// Run under valgrind, which reports each branch or address that depends on the operands marked undefined here.
// `secrets control` passes long operands, on which the near-base probe must be reported.
// `secrets FILE` first loads a library that holds part of GMP.
#include "check.h"
#include <valgrind/memcheck.h>

int main(int argc, char **argv) {
    enum { LONG = 200 };
    check_preloaded();
    CHECK(RUNNING_ON_VALGRIND);
    mp_ptr a = random_limbs(LONG, 1), b = random_limbs(LONG, 2), out = limbs(2 * LONG);
    VALGRIND_MAKE_MEM_UNDEFINED(a, LONG * sizeof *a);
    VALGRIND_MAKE_MEM_UNDEFINED(b, LONG * sizeof *b);
    if (argc == 2 && !strcmp(argv[1], "control")) mpn_mul_n(out, a, b, LONG);
    else if (argc == 2) CHECK(dlopen(argv[1], RTLD_NOW));
    for (mp_size_t n = 1; n <= 32; n++) {
        mpn_mul_n(out, a, b, n);
        mpn_sqr(out, a, n);
        for (mp_size_t m = 1; m <= n; m++) mpn_mul(out, a, n, b, m);
    }
}
