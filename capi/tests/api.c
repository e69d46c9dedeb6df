// Every function of the header. This file is both C and C++.
#include <nikhilam.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))

__extension__ typedef unsigned __int128 wide;
typedef nikhilam_status product(uint64_t *, size_t, const uint64_t *, size_t, const uint64_t *, size_t);
typedef nikhilam_status square(uint64_t *, size_t, const uint64_t *, size_t);
typedef nikhilam_status power(uint64_t *, size_t, const uint64_t *, size_t, const uint64_t *, size_t,
                              const uint64_t *, size_t);

static product *const PRODUCTS[] = {nikhilam_try_mul, nikhilam_ct_mul};
static square *const SQUARES[] = {nikhilam_try_sqr, nikhilam_ct_sqr};
static power *const POWERS[] = {nikhilam_pow_mod_vartime, nikhilam_ct_pow_mod};

enum { LONG = 1 << 18 };
static uint64_t a[LONG], b[LONG], out[2 * LONG], want[2 * LONG];

static void schoolbook(const uint64_t *x, size_t n, const uint64_t *y, size_t m) {
    memset(want, 0, 8 * (n + m));
    for (size_t i = 0; i < m; i++) {
        wide carry = 0;
        for (size_t j = 0; j < n; j++, carry >>= 64) want[i + j] = (uint64_t)(carry += (wide)x[j] * y[i] + want[i + j]);
        want[i + n] = (uint64_t)carry;
    }
}

// Clears the output, so that the next function cannot pass by doing nothing.
static int is_wanted(size_t len) {
    int same = memcmp(out, want, 8 * len) == 0;
    memset(out, 0, 8 * len);
    return same;
}

static void products(size_t n, size_t m) {
    schoolbook(a, n, b, m);
    CHECK(nikhilam_mul(out, a, (long)n, b, (long)m) == want[n + m - 1] && is_wanted(n + m));
    for (int i = 0; i < 2; i++) CHECK(PRODUCTS[i](out, n + m, a, n, b, m) == NIKHILAM_OK && is_wanted(n + m));
    schoolbook(a, n, a, n);
    nikhilam_sqr(out, a, (long)n);
    CHECK(is_wanted(2 * n));
    for (int i = 0; i < 2; i++) CHECK(SQUARES[i](out, 2 * n, a, n) == NIKHILAM_OK && is_wanted(2 * n));
}

static void powers(void) {
    // Fermat: x^p = x modulo the prime p = 2^521 - 1.
    uint64_t p[9], four = 4, thirteen = 13, odd = 497, even = 1000, zero = 0;
    memset(p, 0xff, sizeof p), p[8] = 0x1ff;
    memcpy(want, a, 64), want[8] = 0;
    for (int i = 0; i < 2; i++) {
        CHECK(POWERS[i](out, 9, a, 8, p, 9, p, 9) == NIKHILAM_OK && is_wanted(9));
        CHECK(POWERS[i](out, 1, &four, 1, NULL, 0, &odd, 1) == NIKHILAM_OK && out[0] == 1);
        CHECK(POWERS[i](out, 1, &four, 1, &thirteen, 1, &odd, 1) == NIKHILAM_OK && out[0] == 445);
        CHECK(POWERS[i](out, 1, &four, 1, &thirteen, 1, &zero, 1) == NIKHILAM_ZERO_MODULUS);
        CHECK(POWERS[i](out, 0, &four, 1, &thirteen, 1, NULL, 0) == NIKHILAM_ZERO_MODULUS);
        CHECK(POWERS[i](out, 2, &four, 1, &thirteen, 1, &odd, 1) == NIKHILAM_OUTPUT_LENGTH);
        CHECK(POWERS[i](out, 1, &four, 1, out, 1, &odd, 1) == NIKHILAM_OVERLAP && out[0] == 445);
    }
    CHECK(nikhilam_ct_pow_mod(out, 1, &four, 1, &thirteen, 1, &even, 1) == NIKHILAM_EVEN_MODULUS && out[0] == 445);
    CHECK(nikhilam_pow_mod_vartime(out, 1, &four, 1, &thirteen, 1, &even, 1) == NIKHILAM_OK && out[0] == 864);
}

static void batches(void) {
    enum { COUNT = 11, LEN = 9 };
    static uint64_t m[COUNT][LEN];
    nikhilam_input moduli[COUNT], xs[COUNT], ys[COUNT];
    nikhilam_output outs[COUNT];
    nikhilam_batch *batch;
    size_t which;
    uint64_t one = 1, wide_product[2 * LEN];
    for (size_t i = 0; i < COUNT; i++) {
        memcpy(m[i], b + 1000 + LEN * i, sizeof m[i]), m[i][0] |= 1;
        moduli[i].limbs = m[i], xs[i].limbs = a + LEN * i, ys[i].limbs = b + LEN * i, outs[i].limbs = out + LEN * i;
        moduli[i].len = xs[i].len = ys[i].len = outs[i].len = LEN;
    }
    for (size_t count = 1; count <= COUNT; count += COUNT - 1) {
        CHECK(nikhilam_batch_new(&batch, moduli, count, NULL) == NIKHILAM_OK);
        for (size_t i = 0; i < COUNT; i++)
            CHECK(!nikhilam_pow_mod_vartime(want + LEN * i, LEN, xs[i].limbs, LEN, ys[i].limbs, LEN, m[i % count], LEN));
        CHECK(nikhilam_batch_pow(batch, outs, xs, ys, COUNT, &which) == NIKHILAM_OK && which == SIZE_MAX);
        CHECK(is_wanted(COUNT * LEN));
        for (size_t i = 0; i < COUNT; i++) {
            nikhilam_mul(wide_product, xs[i].limbs, LEN, ys[i].limbs, LEN);
            CHECK(!nikhilam_pow_mod_vartime(want + LEN * i, LEN, wide_product, 2 * LEN, &one, 1, m[i % count], LEN));
        }
        CHECK(nikhilam_batch_mul(batch, outs, xs, ys, COUNT, NULL) == NIKHILAM_OK && is_wanted(COUNT * LEN));
        if (count == 1) nikhilam_batch_free(batch);
    }

    // Each fault comes before those already made, in the order of the checks.
    ys[10].len--;
    CHECK(nikhilam_batch_pow(batch, outs, xs, ys, COUNT, &which) == NIKHILAM_INPUT_LENGTH && which == 10);
    outs[9].len--;
    CHECK(nikhilam_batch_mul(batch, outs, xs, ys, COUNT, &which) == NIKHILAM_OUTPUT_LENGTH && which == 9);
    CHECK(nikhilam_batch_mul(batch, outs, xs, ys, 3, &which) == NIKHILAM_INPUT_LENGTH && which == SIZE_MAX);
    xs[2].limbs = out + LEN * 10 + LEN - 1;
    CHECK(nikhilam_batch_pow(batch, outs, xs, ys, COUNT, &which) == NIKHILAM_OVERLAP && which == 10);
    outs[4].limbs--;
    CHECK(nikhilam_batch_pow(batch, outs, xs, ys, COUNT, &which) == NIKHILAM_OVERLAP && which == 4);
    ys[5].limbs = NULL;
    CHECK(nikhilam_batch_pow(batch, outs, xs, ys, COUNT, &which) == NIKHILAM_BAD_POINTER && which == 5);
    CHECK(nikhilam_batch_pow(batch, NULL, xs, ys, COUNT, &which) == NIKHILAM_BAD_POINTER && which == SIZE_MAX);
    CHECK(nikhilam_batch_pow(NULL, outs, xs, xs, 1, NULL) == NIKHILAM_BAD_POINTER);
    memset(want, 0, sizeof m);
    CHECK(is_wanted(COUNT * LEN));
    nikhilam_batch_free(batch);

    m[7][0]--;
    CHECK(nikhilam_batch_new(&batch, moduli, COUNT, &which) == NIKHILAM_EVEN_MODULUS && which == 7 && !batch);
    moduli[8].len--;
    CHECK(nikhilam_batch_new(&batch, moduli, COUNT, &which) == NIKHILAM_INPUT_LENGTH && which == 8);
    CHECK(nikhilam_batch_new(&batch, NULL, 0, NULL) == NIKHILAM_ZERO_MODULUS);
    CHECK(nikhilam_batch_new(NULL, moduli, 1, NULL) == NIKHILAM_BAD_POINTER);
    nikhilam_batch_free(NULL);
}

static void fixed_base(void) {
    nikhilam_fixed_base *fixed;
    b[0] |= 1;
    CHECK(nikhilam_fixed_base_new(&fixed, a, 20, b, 16, 4) == NIKHILAM_OK);
    for (size_t len = 0; len <= 4; len++) {
        CHECK(nikhilam_pow_mod_vartime(want, 16, a, 20, a + 99, len, b, 16) == NIKHILAM_OK);
        CHECK(nikhilam_fixed_base_pow(fixed, out, 16, a + 99, len) == NIKHILAM_OK && is_wanted(16));
    }
    CHECK(nikhilam_fixed_base_pow(fixed, out, 16, a, 5) == NIKHILAM_INPUT_LENGTH);
    CHECK(nikhilam_fixed_base_pow(fixed, out, 15, a, 4) == NIKHILAM_OUTPUT_LENGTH);
    CHECK(nikhilam_fixed_base_pow(fixed, out, 16, out, 4) == NIKHILAM_OVERLAP);
    CHECK(nikhilam_fixed_base_pow(NULL, out, 16, a, 4) == NIKHILAM_BAD_POINTER && out[0] == 0);
    nikhilam_fixed_base_free(fixed);
    CHECK(nikhilam_fixed_base_new(&fixed, a, 1, b, 1, SIZE_MAX) == NIKHILAM_TOO_LONG && !fixed);
    b[0]--;
    CHECK(nikhilam_fixed_base_new(&fixed, a, 1, b, 1, 1) == NIKHILAM_EVEN_MODULUS);
    nikhilam_fixed_base_free(NULL);
}

static void bad_arguments(void) {
    const uint64_t *misaligned = (const uint64_t *)((uintptr_t)a + 1);
    for (int i = 0; i < 2; i++) {
        out[0] = 7;
        CHECK(PRODUCTS[i](NULL, 2, a, 1, b, 1) == NIKHILAM_BAD_POINTER);
        CHECK(PRODUCTS[i](out, 2, a, 1, NULL, 1) == NIKHILAM_BAD_POINTER);
        CHECK(PRODUCTS[i](out, 2, misaligned, 1, b, 1) == NIKHILAM_BAD_POINTER);
        CHECK(PRODUCTS[i](out, 4, out + 3, 2, b, 2) == NIKHILAM_OVERLAP);
        CHECK(PRODUCTS[i](out + 1, 4, a, 2, out, 2) == NIKHILAM_OVERLAP);
        CHECK(PRODUCTS[i](out, 3, a, 1, b, 1) == NIKHILAM_OUTPUT_LENGTH);
        CHECK(PRODUCTS[i](out, 0, a, SIZE_MAX, b, 1) == NIKHILAM_TOO_LONG);
        CHECK(SQUARES[i](out, 1, a, 1) == NIKHILAM_OUTPUT_LENGTH);
        CHECK(SQUARES[i](out, 2, out, 1) == NIKHILAM_OVERLAP);
        CHECK(out[0] == 7);
        CHECK(SQUARES[i](out, 2, out + 2, 1) == NIKHILAM_OK && SQUARES[i](NULL, 0, NULL, 0) == NIKHILAM_OK);
        out[0] = 7;
        CHECK(PRODUCTS[i](out, 1, a, 1, NULL, 0) == NIKHILAM_OK && out[0] == 0);
    }
    for (int status = NIKHILAM_OK; status <= NIKHILAM_INPUT_LENGTH; status++)
        for (int other = -1; other < status; other++)
            CHECK(strcmp(nikhilam_status_message(status), nikhilam_status_message(other)) != 0);
}

static void no_memory(void) {
    struct rlimit limit;
    CHECK(!getrlimit(RLIMIT_DATA, &limit));
    limit.rlim_cur = 1;
    CHECK(!setrlimit(RLIMIT_DATA, &limit));
    out[0] = 7, b[0] |= 1;
    CHECK(nikhilam_try_mul(out, 2 * LONG, a, LONG, b, LONG) == NIKHILAM_NO_MEMORY);
    CHECK(nikhilam_try_sqr(out, 2 * LONG, a, LONG) == NIKHILAM_NO_MEMORY);
    for (int i = 0; i < 2; i++) CHECK(POWERS[i](out, LONG, a, LONG, a, 1, b, LONG) == NIKHILAM_NO_MEMORY);
    nikhilam_batch *batch;
    nikhilam_fixed_base *fixed;
    nikhilam_input modulus = {b, LONG};
    CHECK(nikhilam_batch_new(&batch, &modulus, 1, NULL) == NIKHILAM_NO_MEMORY);
    CHECK(nikhilam_fixed_base_new(&fixed, a, 1, b, LONG, 1) == NIKHILAM_NO_MEMORY);
    CHECK(out[0] == 7);
}

int main(int argc, char **argv) {
    uint64_t state = 1;
    for (size_t i = 0; i < LONG; i++) {
        a[i] = state = state * 6364136223846793005u + 1;
        b[i] = ~state ^ state >> 31;
    }
    for (size_t n = 1; n < 3000; n += 1 + n / 2)
        for (size_t m = 1; m < 3000; m += 1 + 2 * m) products(n, m);
    powers();
    batches();
    fixed_base();
    bad_arguments();
    no_memory();
    if (argc == 2 && !strcmp(argv[1], "abort")) nikhilam_mul(out, a, LONG, b, LONG);
    return 0;
}
