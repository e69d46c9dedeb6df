// A module that needs the system's GMP.
#include "check.h"

void __gmpn_powm(mp_ptr, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);

// The second power is GMP's own, and at 291 limbs its Montgomery reduction takes both partial products.
void work(void) {
    mpz_t modulus, base, power, lifted;
    mpz_inits(modulus, base, power, lifted, NULL);
    mpz_ui_pow_ui(modulus, 5, 8000);
    // (1 + 5^4000)^e = 1 + e * 5^4000 modulo 5^8000.
    mpz_ui_pow_ui(lifted, 5, 4000);
    mpz_add_ui(base, lifted, 1);
    mp_limb_t e = 65537, out[291], scratch[10 * 291];
    mpz_powm(power, base, (mpz_t)MPZ_ROINIT_N(&e, 1), modulus);
    __gmpn_powm(out, base->_mp_d, base->_mp_size, &e, 1, modulus->_mp_d, 291, scratch);
    CHECK(mpz_size(modulus) == 291 && !mpn_cmp(out, power->_mp_d, power->_mp_size));
    mpz_submul_ui(power, lifted, e);
    CHECK(mpz_cmp_ui(power, 1) == 0);
    mpz_clears(modulus, base, power, lifted, NULL);
}

__attribute__((destructor)) static void at_unloading(void) { work(); }
