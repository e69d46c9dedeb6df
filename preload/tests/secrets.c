// Run under valgrind, which reports each branch or address that depends on the operands marked undefined here.
// `secrets control` passes long operands, on which the near-base probe must be reported.
// `secrets powers` calls mpn_sec_powm. `secrets integers` calls mpz_powm_sec, which must branch just once, as GMP's
// does, on the result's top limb.
// `secrets FILE` first loads a library that holds part of GMP.
#include "check.h"
#include <valgrind/memcheck.h>

// All is secret but the lengths, and that the modulus is odd.
static void powers(mp_ptr a, mp_ptr b, mp_ptr out, int of_integers) {
    for (mp_size_t n = 1; n <= 64; n += 1 + n / 3) {
        mp_ptr m = random_limbs(n, 3), scratch = limbs(100 * n);
        VALGRIND_MAKE_MEM_UNDEFINED(m, n * sizeof *m);
        m[0] |= 1;
        if (of_integers) {
            unsigned errors = VALGRIND_COUNT_ERRORS;
            mpz_t z = {{n, 0, out}}, base = {{0, n + 1, a}}, exponent = {{0, 2, b}}, modulus = {{0, n, m}};
            mpz_powm_sec(z, base, exponent, modulus);
            CHECK(VALGRIND_COUNT_ERRORS == errors + 1);
        } else {
            mpn_sec_powm(out, a, n + 1, b, 100, m, n, scratch);
            mpn_sec_powm(out, out, n, b, 128, m, n, scratch);
        }
    }
}

int main(int argc, char **argv) {
    enum { LONG = 200 };
    check_preloaded();
    CHECK(RUNNING_ON_VALGRIND);
    mp_ptr a = random_limbs(LONG, 1), b = random_limbs(LONG, 2), out = limbs(2 * LONG);
    VALGRIND_MAKE_MEM_UNDEFINED(a, LONG * sizeof *a);
    VALGRIND_MAKE_MEM_UNDEFINED(b, LONG * sizeof *b);
    if (argc == 2 && !strcmp(argv[1], "integers")) return powers(a, b, out, 1), 0;
    if (argc == 2 && !strcmp(argv[1], "powers")) return powers(a, b, out, 0), 0;
    if (argc == 2 && !strcmp(argv[1], "control")) mpn_mul_n(out, a, b, LONG);
    else if (argc == 2) CHECK(dlopen(argv[1], RTLD_NOW));
    for (mp_size_t n = 1; n <= 32; n++) {
        mpn_mul_n(out, a, b, n);
        mpn_sqr(out, a, n);
        for (mp_size_t m = 1; m <= n; m++) mpn_mul(out, a, n, b, m);
    }
}
