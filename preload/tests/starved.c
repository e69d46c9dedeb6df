// A host with no GMP whose malloc fails: from its k-th call on, for each k, and then for each size of block and up.
// Every trial is a new process, so the failures also meet the set-up, the loader and the building of tables.
#include "check.h"
#include <errno.h>
#include <stdint.h>
#include <sys/wait.h>
#include <unistd.h>

void __gmpn_mullo_n(mp_ptr, mp_srcptr, mp_srcptr, mp_size_t);
void __gmpn_mulmod_bnm1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);
void __gmpn_sqrmod_bnm1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);
void *__libc_malloc(size_t), *__libc_memalign(size_t, size_t);

static size_t calls_left = SIZE_MAX, too_large = SIZE_MAX, refusals;

static int refuses(size_t bytes) {
    if (calls_left == 0 || bytes >= too_large) return refusals++, errno = ENOMEM;
    return calls_left--, 0;
}

void *malloc(size_t bytes) { return refuses(bytes) ? NULL : __libc_malloc(bytes); }

int posix_memalign(void **memory, size_t alignment, size_t bytes) {
    return refuses(bytes) || !(*memory = __libc_memalign(alignment, bytes)) ? ENOMEM : 0;
}

enum { N = 3001, EXACT = 0, EXACT_AFTER_REFUSALS = 3 };
static mp_limb_t out[2 * N], scratch[2 * N + 4];
static mp_ptr a, b;

// Modulo 2^64 - 1, which also divides the modulus of a wrap-around product.
static unsigned __int128 residue(mp_srcptr x, mp_size_t n) {
    unsigned __int128 sum = 0;
    while (n--) sum += x[n];
    return sum % UINT64_MAX;
}

static void expect(mp_size_t len, mp_srcptr x, mp_size_t n, mp_srcptr y, mp_size_t m) {
    CHECK(residue(out, len) == residue(x, n) * residue(y, m) % UINT64_MAX);
}

static void call_each_export(void) {
    mpn_mul(out, a, 20, b, 10), expect(30, a, 20, b, 10);
    mpn_mul(out, a, N, b, 700), expect(N + 700, a, N, b, 700);
    mpn_sqr(out, a, N), expect(2 * N, a, N, a, N);
    __gmpn_mulmod_bnm1(out, N, a, N, b, N, scratch), expect(N, a, N, b, N);
    __gmpn_sqrmod_bnm1(out, N, a, N, scratch), expect(N, a, N, a, N);
    mpn_mul_n(out, a, b, N), expect(2 * N, a, N, b, N);
    __gmpn_mullo_n(scratch, a, b, N);
    CHECK(!memcmp(scratch, out, N * sizeof *out));
}

// With no memory at all, lengths that GMP would have done on the stack must still work. Only its gmp.h is used here.
static void call_each_operation(mp_size_t n) {
    static mp_limb_t room[3][2 * N + 8];
    static char text[20 * N];
    mpz_t x, y, z, q, r;
    *x = (__mpz_struct){0, n, a}, *y = (__mpz_struct){0, n, b};
    *z = (__mpz_struct){2 * N + 8, 0, room[0]}, *q = *r = *z, q->_mp_d = room[1], r->_mp_d = room[2];
    mpz_mul(z, x, y), mpz_addmul(z, x, y), mpz_submul(z, x, y);
    mpz_fdiv_qr(q, r, z, y);
    CHECK(q->_mp_size == n && !memcmp(q->_mp_d, a, 8 * n) && !r->_mp_size);
    mpz_gcd(q, z, y);
    CHECK(q->_mp_size == n && !memcmp(q->_mp_d, b, 8 * n));
    mpz_divexact(z, z, x);
    CHECK(z->_mp_size == n && !memcmp(z->_mp_d, b, 8 * n));
    mpz_pow_ui(z, x, 2), mpz_sqrtrem(q, r, z);
    CHECK(q->_mp_size == n && !memcmp(q->_mp_d, a, 8 * n) && !r->_mp_size);
    CHECK(!mpz_set_str(q, mpz_get_str(text, 10, y), 10) && q->_mp_size == n && !memcmp(q->_mp_d, b, 8 * n));
    mpz_powm_ui(q, x, 2, y), mpz_mod(r, z, y);
    CHECK(q->_mp_size == r->_mp_size && !memcmp(q->_mp_d, r->_mp_d, 8 * q->_mp_size));
    mpz_powm_sec(q, x, (mpz_t)MPZ_ROINIT_N((mp_limb_t[]){2}, 1), y);
    CHECK(q->_mp_size == r->_mp_size && !memcmp(q->_mp_d, r->_mp_d, 8 * q->_mp_size));
}

static int trial(size_t calls, size_t bytes) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        calls_left = calls, too_large = bytes, errno = 0;
        call_each_export(), call_each_operation(20), call_each_operation(500);
        CHECK(errno == 0);
        _exit(refusals ? EXACT_AFTER_REFUSALS : EXACT);
    }
    CHECK(child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status));
    CHECK(WEXITSTATUS(status) == EXACT || WEXITSTATUS(status) == EXACT_AFTER_REFUSALS);
    return WEXITSTATUS(status);
}

int main(void) {
    check_preloaded();
    a = random_limbs(N, 1), b = random_limbs(N, 2), b[0] |= 1;
    size_t calls = 0, bytes = 16;
    while (trial(calls, SIZE_MAX) != EXACT) calls++;
    while (trial(SIZE_MAX, bytes) != EXACT) bytes *= 2;
    CHECK(calls > 1 && bytes > N);
}
