// Partial products, division, square roots and radix conversion. This file is both C and C++.
#include <nikhilam.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))
#define OK(call) CHECK((call) == NIKHILAM_OK)

__extension__ typedef unsigned __int128 wide;

enum { LONG = 1 << 18 };
static uint64_t a[LONG], b[LONG], x[2 * LONG], q[2 * LONG], r[2 * LONG];
static char text[20 * LONG];

static int same(const uint64_t *first, const uint64_t *second, size_t len) { return !memcmp(first, second, 8 * len); }

static int is_zero(const uint64_t *limbs, size_t len) { return !len || (!limbs[0] && same(limbs, limbs + 1, len - 1)); }

// So that no function can pass by doing nothing.
static void poison(size_t len) { memset(q, 0x5a, 8 * len), memset(r, 0x5a, 8 * len); }

// api.c checks the whole product, which is the reference here.
static void products_and_divisions(size_t n, size_t m) {
    uint64_t carry = 7;
    nikhilam_divisor *divisor;
    nikhilam_mul(x, a, (long)n, b, (long)m);
    poison(n + m);
    OK(nikhilam_try_mul_low(q, n, a, n, b, m));
    OK(nikhilam_try_mul_high(q + n, m, a, n, b, m));
    CHECK(same(q, x, n + m));
    OK(nikhilam_try_sub_mul(q, n + m, a, n, b, m, &carry));
    CHECK(is_zero(q, n + m) && carry == 0);
    OK(nikhilam_try_sub_mul(q, n + m, a, n, b, m, &carry));
    CHECK(carry == 1);
    carry = 7;
    OK(nikhilam_try_add_mul(q, n + m, a, n, b, m, &carry));
    CHECK(is_zero(q, n + m) && carry == 1);

    poison(n + m);
    OK(nikhilam_div_exact(q, n + 1, x, n + m, b, m));
    CHECK(same(q, a, n) && !q[n]);

    // a·b + (b − 1), where b is odd.
    memset(x, 0, 8 * (n + m)), memcpy(x, b, 8 * m), x[0]--;
    OK(nikhilam_try_add_mul(x, n + m, a, n, b, m, NULL));
    OK(nikhilam_divisor_new(&divisor, b, m, n + m));
    for (int prepared = 0; prepared < 2; prepared++) {
        poison(n + m);
        OK(prepared ? nikhilam_divisor_div_rem(divisor, q, n + 1, r, m, x, n + m)
                    : nikhilam_div_rem(q, n + 1, r, m, x, n + m, b, m));
        CHECK(same(q, a, n) && !q[n] && r[0] == b[0] - 1 && same(r + 1, b + 1, m - 1));
    }
    nikhilam_divisor_free(divisor);
    CHECK(nikhilam_div_exact(q, n + 1, x, n + m, b, m) == NIKHILAM_INEXACT);
}

static void wrapped_and_by_limb(size_t n) {
    uint64_t carry = 7, one = 1, borrow;
    size_t len = nikhilam_wrapped_limbs(n);
    CHECK(len >= n && nikhilam_wrapped_limbs(len) == len);
    poison(len);
    OK(nikhilam_try_mul_wrapped(q, len, a, len, b, len, &carry));
    // The low half of the product, less the high half and the residue, is 0 or −(2^(64·len) + 1).
    nikhilam_mul(x, a, (long)len, b, (long)len);
    memcpy(r, x, 8 * len), r[len] = 1;
    OK(nikhilam_try_sub_mul(r, len + 1, x + len, len, &one, 1, &borrow));
    OK(nikhilam_try_sub_mul(r, len + 1, q, len, &one, 1, &borrow));
    if (borrow) OK(nikhilam_try_add_mul(r, len + 1, &one, 1, &one, 1, NULL));
    CHECK(carry == 0 && is_zero(r, len) && r[len] == !borrow);

    memcpy(q, a, 8 * n);
    OK(nikhilam_mul_limb_assign(q, n, b[0], q + n));
    nikhilam_mul(x, a, (long)n, b, 1);
    CHECK(same(q, x, n + 1));
}

static void root(size_t n) {
    memset(x, 0, 16 * n), memcpy(x, a, 8 * n);
    OK(nikhilam_try_add_mul(x, 2 * n, a, n, a, n, NULL));
    poison(n + 1);
    OK(nikhilam_sqrt_rem(q, n, r, n + 1, x, 2 * n));
    CHECK(same(q, a, n) && same(r, a, n) && !r[n]);
}

static void digits(size_t n, unsigned radix) {
    const char *alphabet = radix <= 36 ? "0123456789abcdefghijklmnopqrstuvwxyz"
                                       : "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    size_t room, len, limbs;
    OK(nikhilam_digits_needed(&room, a, n, radix));
    OK(nikhilam_to_digits(text, room, &len, a, n, radix));
    // The text and the limbs agree modulo a prime.
    const uint64_t prime = 0xffffffffffffffc5;
    uint64_t of_text = 0, of_limbs = 0;
    for (size_t i = 0; i < len; i++) of_text = (uint64_t)(((wide)of_text * radix + (strchr(alphabet, text[i]) - alphabet)) % prime);
    for (size_t i = n; i--;) of_limbs = (uint64_t)(((wide)of_limbs << 64 | a[i]) % prime);
    CHECK(of_text == of_limbs && text[0] != '0' && room - len < 2);

    OK(nikhilam_limbs_needed(&limbs, len, radix));
    poison(limbs);
    OK(nikhilam_from_digits(q, limbs, text, len, radix, NULL));
    CHECK(same(q, a, n) && is_zero(q + n, limbs - n));
}

static void bad_arguments(void) {
    uint64_t zero = 0;
    size_t size = 7;
    nikhilam_divisor *divisor = (nikhilam_divisor *)x;
    q[0] = r[0] = 7, text[0] = '#';
    CHECK(nikhilam_div_rem(q, 2, r, 1, a, 2, &zero, 1) == NIKHILAM_ZERO_DIVISOR);
    CHECK(nikhilam_div_exact(q, 3, a, 2, NULL, 0) == NIKHILAM_ZERO_DIVISOR);
    CHECK(nikhilam_divisor_new(&divisor, &zero, 1, 2) == NIKHILAM_ZERO_DIVISOR && !divisor);
    CHECK(nikhilam_divisor_new(NULL, b, 1, 2) == NIKHILAM_BAD_POINTER);
    CHECK(nikhilam_divisor_div_rem(NULL, q, 2, r, 1, a, 2) == NIKHILAM_BAD_POINTER);
    nikhilam_divisor_free(NULL);
    CHECK(nikhilam_div_rem(q, 1, r, 1, a, 2, b, 1) == NIKHILAM_OUTPUT_LENGTH);
    CHECK(nikhilam_div_rem(q, 2, NULL, 1, a, 2, b, 1) == NIKHILAM_BAD_POINTER);
    CHECK(nikhilam_div_rem(q, 2, q + 1, 1, a, 2, b, 1) == NIKHILAM_OVERLAP);
    CHECK(nikhilam_div_rem(q, 2, r, 1, a, 2, r, 1) == NIKHILAM_OVERLAP);
    CHECK(nikhilam_div_rem(q, 2, r, 1, a, SIZE_MAX, b, 1) == NIKHILAM_TOO_LONG);
    CHECK(nikhilam_sqrt_rem(q, 1, r, 1, a, 2) == NIKHILAM_OUTPUT_LENGTH);
    CHECK(nikhilam_sqrt_rem(q, 1, r, 2, q, 2) == NIKHILAM_OVERLAP);
    CHECK(nikhilam_try_add_mul(q, 1, a, 1, b, 1, NULL) == NIKHILAM_OUTPUT_LENGTH);
    CHECK(nikhilam_try_sub_mul(q, 2, a, 1, b, 1, q + 1) == NIKHILAM_OVERLAP);
    CHECK(nikhilam_try_mul_low(q, 1, q, 1, b, 1) == NIKHILAM_OVERLAP);
    CHECK(nikhilam_try_mul_wrapped(q, 0, a, 1, b, 1, NULL) == NIKHILAM_OUTPUT_LENGTH);
    CHECK(nikhilam_mul_limb_assign(q, 2, 3, q) == NIKHILAM_OVERLAP && nikhilam_wrapped_limbs(SIZE_MAX) == SIZE_MAX);

    CHECK(nikhilam_digits_needed(&size, a, 1, 1) == NIKHILAM_BAD_RADIX);
    CHECK(nikhilam_limbs_needed(&size, 1, 63) == NIKHILAM_BAD_RADIX);
    CHECK(nikhilam_limbs_needed(NULL, 1, 10) == NIKHILAM_BAD_POINTER);
    CHECK(nikhilam_to_digits(text, 5, &size, b, 1, 10) == NIKHILAM_OUTPUT_LENGTH);
    CHECK(nikhilam_to_digits(text, 30, NULL, b, 1, 10) == NIKHILAM_BAD_POINTER);
    CHECK(nikhilam_to_digits((char *)q + 7, 30, &size, q, 1, 10) == NIKHILAM_OVERLAP);
    CHECK(nikhilam_from_digits(q, 1, text, SIZE_MAX, 10, &size) == NIKHILAM_TOO_LONG);
    CHECK(nikhilam_from_digits(q, 1, "99999999999999999999", 20, 10, &size) == NIKHILAM_OUTPUT_LENGTH);
    CHECK(nikhilam_from_digits(q, 1, NULL, 0, 10, &size) == NIKHILAM_NO_DIGITS && size == 7);
    CHECK(nikhilam_from_digits(q, 1, "12x4", 4, 10, &size) == NIKHILAM_BAD_DIGIT && size == 2);
    CHECK(nikhilam_from_digits(q, 1, "-1", 2, 10, NULL) == NIKHILAM_BAD_DIGIT);
    CHECK(q[0] == 7 && r[0] == 7 && text[0] == '#');

    uint64_t half = (uint64_t)1 << 32;
    CHECK(nikhilam_try_mul_wrapped(q, 1, &half, 1, &half, 1, r) == NIKHILAM_OK && q[0] == 0 && r[0] == 1);
    // Inputs may overlap, and an empty number is zero.
    CHECK(nikhilam_div_rem(q, 1, r, 2, b, 2, b, 2) == NIKHILAM_OK && q[0] == 1 && is_zero(r, 2));
    CHECK(nikhilam_to_digits(text, 1, &size, NULL, 0, 10) == NIKHILAM_OK && size == 1 && text[0] == '0');
    for (int status = NIKHILAM_ZERO_DIVISOR; status <= NIKHILAM_BAD_DIGIT; status++)
        for (int other = -1; other < status; other++)
            CHECK(strcmp(nikhilam_status_message(status), nikhilam_status_message(other)) != 0);
}

static void no_memory(void) {
    struct rlimit limit;
    size_t size;
    nikhilam_divisor *divisor;
    CHECK(!getrlimit(RLIMIT_DATA, &limit));
    limit.rlim_cur = 1;
    CHECK(!setrlimit(RLIMIT_DATA, &limit));
    q[0] = r[0] = 7;
    memset(text, '1', sizeof text);
    CHECK(nikhilam_try_mul_high(q, LONG, a, LONG, b, LONG) == NIKHILAM_NO_MEMORY);
    CHECK(nikhilam_try_add_mul(q, 2 * LONG, a, LONG, b, LONG, NULL) == NIKHILAM_NO_MEMORY);
    CHECK(nikhilam_div_rem(q, LONG, r, LONG, a, LONG, b, LONG / 2) == NIKHILAM_NO_MEMORY);
    CHECK(nikhilam_divisor_new(&divisor, b, LONG, 2 * LONG) == NIKHILAM_NO_MEMORY);
    CHECK(nikhilam_sqrt_rem(q, LONG, r, LONG, a, LONG) == NIKHILAM_NO_MEMORY);
    CHECK(nikhilam_from_digits(q, 2 * LONG, text, sizeof text, 10, NULL) == NIKHILAM_NO_MEMORY);
    CHECK(nikhilam_to_digits(text, sizeof text, &size, a, LONG, 10) == NIKHILAM_NO_MEMORY);
    CHECK(q[0] == 7 && r[0] == 7 && text[0] == '1' && !memcmp(text, text + 1, sizeof text - 1));
}

int main(void) {
    uint64_t state = 1;
    for (size_t i = 0; i < LONG; i++) {
        state = state * 6364136223846793005u + 1;
        a[i] = state ^ state >> 29, b[i] = (~state ^ state >> 31) | 1;
    }
    for (size_t n = 1; n < 3000; n += 1 + n / 2) {
        for (size_t m = 1; m < 3000; m += 1 + 2 * m) products_and_divisions(n, m);
        wrapped_and_by_limb(n);
        root(n);
        digits(n, 10), digits(n, 16), digits(n, 2 + n % 61);
    }
    bad_arguments();
    no_memory();
    return 0;
}
