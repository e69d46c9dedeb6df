/* The preload's symbols in release 6dc75ad. It has no header, so each is called with GMP's prototype, which must give
 * the right product. Add to it at each release; never change or remove a line. */
#include <stdint.h>
#include <stdio.h>

typedef uint64_t limb;

limb __gmpn_mul(limb *out, const limb *a, long a_len, const limb *b, long b_len);
void __gmpn_mul_n(limb *out, const limb *a, const limb *b, long len);
void __gmpn_sqr(limb *out, const limb *a, long len);
void __gmpn_mullo_n(limb *out, const limb *a, const limb *b, long len);
void __gmpn_mulmod_bnm1(limb *out, long len, const limb *a, long a_len, const limb *b, long b_len, limb *scratch);
void __gmpn_sqrmod_bnm1(limb *out, long len, const limb *a, long a_len, limb *scratch);

static limb out[4];

static void show(const char *name, int len) {
    printf("%s:", name);
    for (int i = 0; i < len; i++) printf(" %llu", (unsigned long long)out[i]);
    printf("\n");
}

int main(void) {
    const limb a[] = {2, 3}, b[] = {5, 7};
    limb scratch[16];
    __gmpn_mul(out, a, 2, b, 1), show("mul", 3);
    __gmpn_mul_n(out, a, b, 2), show("mul_n", 4);
    __gmpn_sqr(out, a, 2), show("sqr", 4);
    __gmpn_mullo_n(out, a, b, 2), show("mullo_n", 2);
    __gmpn_mulmod_bnm1(out, 2, a, 2, b, 2, scratch), show("mulmod_bnm1", 2);
    __gmpn_sqrmod_bnm1(out, 2, a, 2, scratch), show("sqrmod_bnm1", 2);
    return 0;
}
