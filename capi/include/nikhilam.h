/* nikhilam: exact big-integer multiplication. MIT OR Apache-2.0.
 *
 * A number is an array of 64-bit limbs, least significant first. An output overlaps no input;
 * inputs may overlap each other. Every function may be called from any thread, and starts none.
 */
#ifndef NIKHILAM_H
#define NIKHILAM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* GMP's mpn_mul and mpn_sqr. Variable-time. Lengths are positive, in either order, and out has room
 * for the whole product; nikhilam_mul returns its top limb. Arguments are not checked. If memory runs
 * out they print the cause and abort, as GMP does. */
uint64_t nikhilam_mul(uint64_t *out, const uint64_t *a, long a_len, const uint64_t *b, long b_len);
void nikhilam_sqr(uint64_t *out, const uint64_t *a, long len);

/* The functions below check their arguments and return one of these. Later versions may add more.
 * A length may be zero, and its pointer then null. After an error, out is untouched. */
typedef int nikhilam_status;
enum {
    NIKHILAM_OK = 0,
    NIKHILAM_BAD_POINTER = 1,   /* null or misaligned */
    NIKHILAM_OVERLAP = 2,       /* out overlaps an input */
    NIKHILAM_OUTPUT_LENGTH = 3, /* out_len is not the result's length */
    NIKHILAM_TOO_LONG = 4,      /* over 2^29 limbs */
    NIKHILAM_NO_MEMORY = 5,
    NIKHILAM_ZERO_MODULUS = 6,
    NIKHILAM_EVEN_MODULUS = 7,
    NIKHILAM_INTERNAL = 8       /* a bug in the library; out may have been written */
};

/* Variable-time. out_len is a_len + b_len, or 2 * a_len. */
nikhilam_status nikhilam_try_mul(uint64_t *out, size_t out_len, const uint64_t *a, size_t a_len,
                                 const uint64_t *b, size_t b_len);
nikhilam_status nikhilam_try_sqr(uint64_t *out, size_t out_len, const uint64_t *a, size_t a_len);

/* The same, with branches and addresses that depend on the lengths alone. */
nikhilam_status nikhilam_ct_mul(uint64_t *out, size_t out_len, const uint64_t *a, size_t a_len,
                                const uint64_t *b, size_t b_len);
nikhilam_status nikhilam_ct_sqr(uint64_t *out, size_t out_len, const uint64_t *a, size_t a_len);

/* base^exponent mod modulus, for an odd modulus. All three values may be secret; their lengths may
 * not. out_len is modulus_len. */
nikhilam_status nikhilam_ct_pow_mod(uint64_t *out, size_t out_len, const uint64_t *base, size_t base_len,
                                    const uint64_t *exponent, size_t exponent_len, const uint64_t *modulus,
                                    size_t modulus_len);

/* The same for public values and any non-zero modulus. */
nikhilam_status nikhilam_pow_mod_vartime(uint64_t *out, size_t out_len, const uint64_t *base, size_t base_len,
                                         const uint64_t *exponent, size_t exponent_len,
                                         const uint64_t *modulus, size_t modulus_len);

/* A static string that describes any status. */
const char *nikhilam_status_message(nikhilam_status status);

#ifdef __cplusplus
}
#endif

#endif
