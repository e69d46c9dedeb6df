// A module that needs the system's GMP.
#include "check.h"

// GMP keeps a negative exponent, and at 291 limbs its Montgomery reduction takes both partial products.
void work(void) {
    mpz_t modulus, power, lifted;
    mpz_inits(modulus, power, lifted, NULL);
    mpz_ui_pow_ui(modulus, 5, 8000);
    // (1 + 5^4000)^e = 1 + e * 5^4000 modulo 5^8000.
    mpz_ui_pow_ui(lifted, 5, 4000);
    mpz_add_ui(power, lifted, 1);
    mpz_powm(power, power, (mpz_t)MPZ_ROINIT_N((mp_limb_t[]){65537}, 1), modulus);
    mpz_submul_ui(power, lifted, 65537);
    CHECK(mpz_cmp_ui(power, 1) == 0);
    mpz_add_ui(power, lifted, 1);
    mpz_powm(power, power, (mpz_t)MPZ_ROINIT_N((mp_limb_t[]){65537}, -1), modulus);
    mpz_addmul_ui(power, lifted, 65537);
    mpz_sub(power, power, modulus);
    CHECK(mpz_cmp_ui(power, 1) == 0);
    mpz_clears(modulus, power, lifted, NULL);
}

__attribute__((destructor)) static void at_unloading(void) { work(); }
