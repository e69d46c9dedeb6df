// A stand-in for a module that embeds part of GMP: Debian's own archive cannot go into a shared library.
// It has three products, no mpn_sec_*, no memory functions and no gmp_version. With -DVERSION it claims to be that GMP.
#include <gmp.h>
#include <stdlib.h>

long calls;

static void low_limbs(mp_ptr out, mp_size_t len, mp_srcptr a, mp_size_t n, mp_srcptr b, mp_size_t m) {
    calls++;
    for (mp_size_t i = 0; i < len; i++) out[i] = 0;
    for (mp_size_t j = 0; j < m; j++) {
        // It branches on values, as GMP's Karatsuba does, so valgrind will tell if it is given a secret.
        if (!b[j]) continue;
        unsigned __int128 carry = 0;
        for (mp_size_t i = 0; i <= n && i + j < len; i++, carry >>= 64)
            out[i + j] = carry += (unsigned __int128)(i < n ? a[i] : 0) * b[j] + out[i + j];
    }
}

mp_limb_t mpn_mul(mp_ptr out, mp_srcptr a, mp_size_t n, mp_srcptr b, mp_size_t m) {
    low_limbs(out, n + m, a, n, b, m);
    return out[n + m - 1];
}

void __gmpn_mullo_n(mp_ptr out, mp_srcptr a, mp_srcptr b, mp_size_t n) { low_limbs(out, n, a, n, b, n); }

static mp_limb_t own_limbs[200];

void mpz_mul(mpz_ptr z, mpz_srcptr x, mpz_srcptr y) {
    *z = (__mpz_struct){200, x->_mp_size + y->_mp_size, own_limbs};
    low_limbs(own_limbs, z->_mp_size, x->_mp_d, x->_mp_size, y->_mp_d, y->_mp_size);
}

int keeps_its_limbs(void) {
    static mp_limb_t ones[100] = {[0 ... 99] = -1};
    mpz_t z = {{0, 0, NULL}}, x = {{0, 100, ones}};
    void (*volatile multiply)(mpz_ptr, mpz_srcptr, mpz_srcptr) = mpz_mul;
    multiply(z, x, x);
    return z->_mp_d == own_limbs && own_limbs[0] == 1;
}

#ifdef VERSION
const char *const gmp_version = VERSION;

void mpn_sec_mul(mp_ptr out, mp_srcptr a, mp_size_t n, mp_srcptr b, mp_size_t m, mp_ptr scratch) {
    if (!scratch) abort();
    low_limbs(out, n + m, a, n, b, m);
}
#endif
