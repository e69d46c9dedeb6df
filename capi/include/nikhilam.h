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
    NIKHILAM_OUTPUT_LENGTH = 3, /* out_len is not the result's length, or is under the least allowed */
    NIKHILAM_TOO_LONG = 4,      /* over 2^29 limbs */
    NIKHILAM_NO_MEMORY = 5,
    NIKHILAM_ZERO_MODULUS = 6,
    NIKHILAM_EVEN_MODULUS = 7,
    NIKHILAM_INTERNAL = 8,      /* a bug in the library; out may have been written */
    NIKHILAM_INPUT_LENGTH = 9,  /* an input's length, or a batch's count, is wrong */
    NIKHILAM_ZERO_DIVISOR = 10,
    NIKHILAM_INEXACT = 11,      /* the divisor does not divide the dividend */
    NIKHILAM_BAD_RADIX = 12,    /* not from 2 to 62 */
    NIKHILAM_NO_DIGITS = 13,
    NIKHILAM_BAD_DIGIT = 14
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

/* Batches: many constant-time powers or products at once, one in each lane of a vector.
 *
 * The moduli are odd and of one length, which is that of each output, base and factor too. The exponents
 * of a call have one length. If a batch has one modulus, a call takes any count; otherwise, one number
 * for each modulus. No output overlaps another.
 *
 * Unless it is null, *which is set to the index of the number at fault, or to SIZE_MAX if none is.
 * A function that makes a handle leaves it null after an error. Several threads may share a handle.
 * Freeing one wipes it; freeing null does nothing. */
typedef struct nikhilam_batch nikhilam_batch;
typedef struct { const uint64_t *limbs; size_t len; } nikhilam_input;
typedef struct { uint64_t *limbs; size_t len; } nikhilam_output;

nikhilam_status nikhilam_batch_new(nikhilam_batch **batch, const nikhilam_input *moduli, size_t count,
                                   size_t *which);
nikhilam_status nikhilam_batch_pow(const nikhilam_batch *batch, const nikhilam_output *outs,
                                   const nikhilam_input *bases, const nikhilam_input *exponents, size_t count,
                                   size_t *which);
nikhilam_status nikhilam_batch_mul(const nikhilam_batch *batch, const nikhilam_output *outs,
                                   const nikhilam_input *a, const nikhilam_input *b, size_t count, size_t *which);
void nikhilam_batch_free(nikhilam_batch *batch);

/* A fixed base: constant-time powers of one base modulo an odd number, from tables that are made once.
 * out_len is modulus_len, and exponent_len is at most max_exponent_len. The handle is as a batch's. */
typedef struct nikhilam_fixed_base nikhilam_fixed_base;

nikhilam_status nikhilam_fixed_base_new(nikhilam_fixed_base **fixed, const uint64_t *base, size_t base_len,
                                        const uint64_t *modulus, size_t modulus_len, size_t max_exponent_len);
nikhilam_status nikhilam_fixed_base_pow(const nikhilam_fixed_base *fixed, uint64_t *out, size_t out_len,
                                        const uint64_t *exponent, size_t exponent_len);
void nikhilam_fixed_base_free(nikhilam_fixed_base *fixed);

/* All from here on is variable-time. No output overlaps another, and an error leaves all of them untouched.
 * Unless it is said otherwise, an output may be longer than it need be, and the rest is set to zero. */

/* The low, or the top, out_len of the a_len + b_len limbs of a * b. Both are exact. */
nikhilam_status nikhilam_try_mul_low(uint64_t *out, size_t out_len, const uint64_t *a, size_t a_len,
                                     const uint64_t *b, size_t b_len);
nikhilam_status nikhilam_try_mul_high(uint64_t *out, size_t out_len, const uint64_t *a, size_t a_len,
                                      const uint64_t *b, size_t b_len);

/* Where there is a carry, it gets the limb above the output, unless it is null.
 *
 * a * b modulo 2^(64 * out_len) + 1, for out_len > 0. nikhilam_wrapped_limbs gives the next quick length. */
nikhilam_status nikhilam_try_mul_wrapped(uint64_t *out, size_t out_len, const uint64_t *a, size_t a_len,
                                         const uint64_t *b, size_t b_len, uint64_t *carry);
size_t nikhilam_wrapped_limbs(size_t at_least);
/* sum += a * b, or sum -= a * b with the borrow as its carry. sum_len is at least a_len + b_len. */
nikhilam_status nikhilam_try_add_mul(uint64_t *sum, size_t sum_len, const uint64_t *a, size_t a_len,
                                     const uint64_t *b, size_t b_len, uint64_t *carry);
nikhilam_status nikhilam_try_sub_mul(uint64_t *sum, size_t sum_len, const uint64_t *a, size_t a_len,
                                     const uint64_t *b, size_t b_len, uint64_t *carry);
/* a *= limb. */
nikhilam_status nikhilam_mul_limb_assign(uint64_t *a, size_t a_len, uint64_t limb, uint64_t *carry);

/* a / d, rounded down, and the rest. With m limbs in d, not counting zeros at its top, quotient_len is at
 * least a_len + 1 - m and remainder_len at least m. */
nikhilam_status nikhilam_div_rem(uint64_t *quotient, size_t quotient_len, uint64_t *remainder,
                                 size_t remainder_len, const uint64_t *a, size_t a_len, const uint64_t *d,
                                 size_t d_len);

/* For a d that is known to divide a. NIKHILAM_INEXACT is told from the ends of the numbers alone, so an a
 * can be built that passes; the quotient is then within one of the true one. */
nikhilam_status nikhilam_div_exact(uint64_t *quotient, size_t quotient_len, const uint64_t *a, size_t a_len,
                                   const uint64_t *d, size_t d_len);

/* A copy of d, set up once for many dividends of about dividend_len limbs. It divides any others too.
 * After an error the handle is null. Several threads may share it, and freeing null does nothing. */
typedef struct nikhilam_divisor nikhilam_divisor;

nikhilam_status nikhilam_divisor_new(nikhilam_divisor **divisor, const uint64_t *d, size_t d_len,
                                     size_t dividend_len);
nikhilam_status nikhilam_divisor_div_rem(const nikhilam_divisor *divisor, uint64_t *quotient,
                                         size_t quotient_len, uint64_t *remainder, size_t remainder_len,
                                         const uint64_t *a, size_t a_len);
void nikhilam_divisor_free(nikhilam_divisor *divisor);

/* The square root, rounded down, and the rest. root_len is at least (a_len + 1) / 2, and remainder_len at
 * least a_len / 2 + 1. */
nikhilam_status nikhilam_sqrt_rem(uint64_t *root, size_t root_len, uint64_t *remainder, size_t remainder_len,
                                  const uint64_t *a, size_t a_len);

/* Text is ASCII digits in a radix from 2 to 62, with no sign, prefix, space or terminator. As in GMP, radices
 * up to 36 write 0-9a-z and read either case, and the others use 0-9A-Za-z.
 *
 * The first two give the least text_len and out_len for the other two. nikhilam_to_digits sets *digits to
 * the bytes that it wrote, and leaves the rest. After NIKHILAM_BAD_DIGIT, *bad_position is the number of
 * bytes before the first bad one, unless bad_position is null. */
nikhilam_status nikhilam_digits_needed(size_t *digits, const uint64_t *a, size_t a_len, unsigned radix);
nikhilam_status nikhilam_limbs_needed(size_t *limbs, size_t digits, unsigned radix);
nikhilam_status nikhilam_to_digits(char *text, size_t text_len, size_t *digits, const uint64_t *a,
                                   size_t a_len, unsigned radix);
nikhilam_status nikhilam_from_digits(uint64_t *out, size_t out_len, const char *text, size_t text_len,
                                     unsigned radix, size_t *bad_position);

/* A static string that describes any status. */
const char *nikhilam_status_message(nikhilam_status status);

#ifdef __cplusplus
}
#endif

#endif
