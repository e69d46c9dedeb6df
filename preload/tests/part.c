// A stand-in for a module that embeds part of GMP: Debian's own archive cannot go into a shared library.
// It has two of the products, no mpn_sec_*, and no gmp_version. With -DVERSION it claims to be that GMP.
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

#ifdef VERSION
const char *const gmp_version = VERSION;

void mpn_sec_mul(mp_ptr out, mp_srcptr a, mp_size_t n, mp_srcptr b, mp_size_t m, mp_ptr scratch) {
    if (!scratch) abort();
    low_limbs(out, n + m, a, n, b, m);
}
#endif
