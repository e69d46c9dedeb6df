// Each replaced mpn function that is no product against the real one, in exactly the room that GMP's manual asks for.
#include "reference.h"
#include <math.h>

// The arguments of a call lie in one arena, a copy for each side. All of it but `unspecified` limbs must agree after.
enum { LIMIT = 3000, ARENA = 40 * LIMIT };
static mp_limb_t arenas[2][ARENA];
static long used;

// Claims n limbs, with random ones in and after them, and returns where they start.
static long claim(long n) {
    long start = used;
    CHECK((used += n + 1) <= ARENA);
    draw_limbs(arenas[0] + start, n);
    arenas[0][start + n] = draw();
    return start;
}

static void mirror(void) { memcpy(arenas[1], arenas[0], 8 * used); }

static void unspecified(long start, long n) { memcpy(arenas[1] + start, arenas[0] + start, 8 * n); }

static void compare(const char *name) {
    if (memcmp(arenas[0], arenas[1], 8 * used)) fprintf(stderr, "%s: the results differ\n", name), exit(1);
    used = 0;
}

// Calls both, with `x` as each one's arena.
#define BOTH(results, function, ...) \
    for (int side = (mirror(), 0); side < 2; side++) { \
        mp_ptr x = arenas[side]; \
        results(side ? THEIRS(function) : OURS(function))(__VA_ARGS__); \
    }

static void check_division(long n, long m) {
    long a = claim(n), d = claim(m), q = claim(n + 1 - m), r = below(2) ? a : claim(m);
    if (!below(4)) arenas[0][a + n - 1] = 0;
    BOTH(, mpn_tdiv_qr, x + q, x + r, 0, x + a, n, x + d, m);
    compare("mpn_tdiv_qr");

    mp_limb_t top[2];
    long fraction = below(2) * below(m + 2);
    a = claim(n), d = claim(m), q = fraction || below(2) ? claim(n - m + fraction) : a + m;
    arenas[0][d + m - 1] |= 1ul << 63;
    BOTH(top[side] =, mpn_divrem, x + q, fraction, x + a, n, x + d, m);
    CHECK(top[0] == top[1]);
    if (q != a + m) unspecified(a + m, n - m);
    compare("mpn_divrem");
}

static void check_root(long n) {
    long a = claim(n), s = claim((n + 1) / 2), r = below(2) ? a : claim(n), len[2], has_remainder = below(3);
    if (n % 2 == 0 && below(2)) {
        arenas[0][s + n / 2 - 1] |= 1ul << 40;
        THEIRS(mpn_sqr)(arenas[0] + a, arenas[0] + s, n / 2);
    }
    BOTH(len[side] =, mpn_sqrtrem, x + s, has_remainder ? x + r : NULL, x + a, n);
    CHECK(has_remainder ? len[0] == len[1] : !len[0] == !len[1]);
    if (has_remainder) unspecified(r + len[0], n - len[0]);
    compare("mpn_sqrtrem");
}

static void check_digits(long n, int base) {
    static unsigned char digits[2][64 * LIMIT + 400];
    long a = claim(n), count[2], len[2], room = ceil(64 * n / log2(base)) + 1, zeros = 0;
    digits[0][room] = 0x5a;
    BOTH(count[side] =, mpn_get_str, digits[side], base, x + a, n);
    while (!digits[1][zeros]) zeros++;
    CHECK(count[0] == count[1] - zeros && !memcmp(digits[0], digits[1] + zeros, count[0]) && digits[0][room] == 0x5a);
    unspecified(a, n);
    compare("mpn_get_str");

    memset(digits[0], 0, below(3) ? 0 : below(count[0] + 1));
    long out = claim(room = ceil(count[0] * log2(base) / 64) + 1);
    BOTH(len[side] =, mpn_set_str, x + out, digits[0], count[0], base);
    for (int side = 0; side < 2; side++)
        while (len[side] && !arenas[side][out + len[side] - 1]) len[side]--;
    CHECK(len[0] == len[1]);
    unspecified(out + len[0], room - len[0]);
    compare("mpn_set_str");
}

static void check_gcd(long n, long m, long common) {
    for (int extended = 0; extended < 2; extended++) {
        long x0 = claim(n), y0 = claim(m), c = claim(common), len[2], s_len[2] = {0};
        long a = claim(n + common + 1), b = claim(m + common + 1), g = claim(m + common), s = claim(m + common + 1);
        mp_ptr first = arenas[0];
        // The second is odd, and no longer in bits. Both fill their top limbs.
        first[x0 + n - 1] |= 1ul << 63, first[y0 + m - 1] = first[y0 + m - 1] >> 2 | 1ul << 62;
        first[y0] |= 1, first[c] |= 1, first[c + common - 1] |= 1ul << 63;
        THEIRS(mpn_mul)(first + a, first + x0, n, first + c, common);
        THEIRS(mpn_mul)(first + b, first + y0, m, first + c, common);
        if (extended) {
            BOTH(len[side] =, mpn_gcdext, x + g, x + s, s_len + side, x + a, n + common, x + b, m + common);
        } else {
            BOTH(len[side] =, mpn_gcd, x + g, x + a, n + common, x + b, m + common);
        }
        CHECK(len[0] == len[1] && s_len[0] == s_len[1]);
        unspecified(a, n + common + 1), unspecified(b, m + common + 1), unspecified(g + len[0], m + common - len[0]);
        unspecified(s + labs(s_len[0]), m + common + 1 - labs(s_len[0]));
        compare(extended ? "mpn_gcdext" : "mpn_gcd");
    }
}

static void check_secret_power(long n, long base_len) {
    long bits = 1 + below(300), len = (bits + 63) / 64, room = THEIRS(mpn_sec_powm_itch)(base_len, bits, n);
    long base = claim(base_len), e = claim(len), m = claim(n), scratch = claim(room);
    long out = base_len == n && below(2) ? base : claim(n);
    arenas[0][m] |= 1, arenas[0][e + len - 1] &= ~0ul >> (64 * len - bits);
    BOTH(, mpn_sec_powm, x + out, x + base, base_len, x + e, bits, x + m, n, x + scratch);
    unspecified(scratch, room);
    compare("mpn_sec_powm");
}

int main(void) {
    load_reference();
    for (int round = 0; round < 3000; round++) {
        long limit = round % 50 ? LIMIT / 8 : LIMIT, n = 1 + draw_length(limit), m = 1 + draw_length(limit);
        check_division(n + m - 1, m);
        check_root(n);
        if (round % 3 == 0) check_gcd(m + below(2) * n, m, 1 + below(2) * below(m));
        check_digits(n, below(2) ? 10 : 2 + below(below(4) ? 61 : 255));
        check_secret_power(1 + m / 16, 1 + (below(2) ? m : n) / 16);
    }
}
