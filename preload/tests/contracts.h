// check_shape(n, m) holds every export to its contract, with no help from GMP.
#include "check.h"

void __gmpn_mullo_n(mp_ptr, mp_srcptr, mp_srcptr, mp_size_t);
void __gmpn_mulmod_bnm1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);
void __gmpn_sqrmod_bnm1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);

static const mp_limb_t CANARY = 0x5a5a5a5a5a5a5a5a;
enum pattern { RANDOM, ONES, ZERO, RUNS, PADDED, PATTERNS };

static mp_ptr operand(mp_size_t n, enum pattern pattern) {
    static mp_limb_t seed;
    mp_ptr a = random_limbs(n, ++seed);
    if (pattern == ONES || pattern == ZERO) memset(a, pattern == ONES ? 0xff : 0, n * sizeof *a);
    for (mp_size_t i = 0; pattern == RUNS && i < n; i++) a[i] = -(a[i] >> 63) << (a[i] & 3 ? 0 : a[i] >> 8 & 63);
    if (pattern == PADDED) memset(a + n / 2, 0, (n - n / 2) * sizeof *a);
    return a;
}

// Room for n limbs between two canaries.
static mp_ptr fenced(mp_size_t n) {
    mp_ptr memory = limbs(n + 2);
    for (mp_size_t i = 0; i < n + 2; i++) memory[i] = CANARY;
    return memory + 1;
}

static void release(mp_ptr memory, mp_size_t n) {
    CHECK(memory[-1] == CANARY && memory[n] == CANARY);
    free(memory - 1);
}

static void expect(mp_ptr got, mp_srcptr want, mp_size_t n) {
    CHECK(memcmp(got, want, n * sizeof *got) == 0);
    release(got, n);
}

// Adds a * factor to the len >= n limbs of sum, and returns the carry.
static mp_limb_t add_multiple(mp_ptr sum, mp_size_t len, mp_srcptr a, mp_size_t n, mp_limb_t factor) {
    unsigned __int128 carry = 0;
    for (mp_size_t i = 0; i < len; i++, carry >>= 64)
        sum[i] = carry += (unsigned __int128)(i < n ? a[i] : 0) * factor + sum[i];
    return carry;
}

// The scratch is the least that GMP's callers bring.
static void check_wraparound(mp_size_t len, mp_srcptr a, mp_size_t n, mp_srcptr b, mp_size_t m, mp_srcptr whole) {
    mp_size_t half = len / 2, written = n + m < len ? n + m : len;
    mp_size_t room = a == b ? len + 3 + (n > half ? n : 0) : len + 4 + (m > half ? len : n > half ? half : 0);
    mp_ptr want = limbs(written), got = fenced(written), scratch = fenced(room);
    memcpy(want, whole, written * sizeof *want);
    if (n + m > len) {
        mp_limb_t carry = add_multiple(want, len, whole + len, n + m - len, 1);
        add_multiple(want, len, &carry, 1, 1);
    }
    if (a == b) __gmpn_sqrmod_bnm1(got, len, a, n, scratch);
    else __gmpn_mulmod_bnm1(got, len, a, n, b, m, scratch);
    expect(got, want, written);
    release(scratch, room);
    free(want);
}

static void check(mp_srcptr a, mp_size_t n, mp_srcptr b, mp_size_t m) {
    mp_ptr want = limbs(n + m), got;
    memset(want, 0, n * sizeof *want);
    for (mp_size_t i = 0; i < m; i++) want[n + i] = add_multiple(want + i, n, a, n, b[i]);

    CHECK(mpn_mul(got = fenced(n + m), a, n, b, m) == want[n + m - 1]);
    expect(got, want, n + m);
    if (n == m) {
        mpn_mul_n(got = fenced(2 * n), a, b, n);
        expect(got, want, 2 * n);
        __gmpn_mullo_n(got = fenced(n), a, b, n);
        expect(got, want, n);
    }
    if (n == m && a == b) {
        mpn_sqr(got = fenced(2 * n), a, n);
        expect(got, want, 2 * n);
    }
    if (n == m || a != b) {
        mp_size_t lengths[] = {n, n + m / 2, n + m - 1, n + m, n + m + 1};
        for (int i = 0; i < 5; i++) check_wraparound(lengths[i], a, n, b, m, want);
    }
    free(want);
}

static void check_shape(mp_size_t n, mp_size_t m) {
    for (enum pattern pattern = 0; pattern < PATTERNS; pattern++) {
        mp_ptr a = operand(n, pattern), b = operand(m, pattern == ZERO ? RANDOM : pattern);
        check(a, n, b, m);
        check(a, n, a, m);
        free(a);
        free(b);
    }
}
