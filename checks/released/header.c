/* The header of release 6dc75ad, as a program that compiles and links only while all of it stands.
 * Add to it at each release; never change or remove a line. */
#include <nikhilam.h>

#ifndef NIKHILAM_H
#error the include guard has changed
#endif

#define HAS_TYPE(value, type) _Static_assert(_Generic(value, type: 1, default: 0), #value " has changed its type")
#define HAS_VALUE(name, value) _Static_assert(name == value, #name " has changed its value")
/* The pointer makes the linker look for the symbol. */
#define FUNCTION(result, name, ...) HAS_TYPE(name, result (*)(__VA_ARGS__)); void (*const use_##name)(void) = (void (*)(void))name

#define OUT uint64_t *, size_t
#define IN const uint64_t *, size_t

FUNCTION(uint64_t, nikhilam_mul, uint64_t *, const uint64_t *, long, const uint64_t *, long);
FUNCTION(void, nikhilam_sqr, uint64_t *, const uint64_t *, long);
FUNCTION(int, nikhilam_try_mul, OUT, IN, IN);
FUNCTION(int, nikhilam_try_sqr, OUT, IN);
FUNCTION(int, nikhilam_ct_mul, OUT, IN, IN);
FUNCTION(int, nikhilam_ct_sqr, OUT, IN);
FUNCTION(int, nikhilam_ct_pow_mod, OUT, IN, IN, IN);
FUNCTION(int, nikhilam_pow_mod_vartime, OUT, IN, IN, IN);
FUNCTION(const char *, nikhilam_status_message, int);

HAS_TYPE((nikhilam_status)0, int);
HAS_VALUE(NIKHILAM_OK, 0);
HAS_VALUE(NIKHILAM_BAD_POINTER, 1);
HAS_VALUE(NIKHILAM_OVERLAP, 2);
HAS_VALUE(NIKHILAM_OUTPUT_LENGTH, 3);
HAS_VALUE(NIKHILAM_TOO_LONG, 4);
HAS_VALUE(NIKHILAM_NO_MEMORY, 5);
HAS_VALUE(NIKHILAM_ZERO_MODULUS, 6);
HAS_VALUE(NIKHILAM_EVEN_MODULUS, 7);
HAS_VALUE(NIKHILAM_INTERNAL, 8);

int main(void) { return 0; }
