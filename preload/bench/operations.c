// Races GMP's mpz functions under the preload against the same GMP without it, in turns, in one process.
//
//   cc -O2 -o operations preload/bench/operations.c -lgmp
//   LD_PRELOAD=libnikhilam_gmp.so ./operations tdiv_qr:64:32 sqrtrem:64 powm:32:32 fac_ui:10000
//
// A task is a function, less its `mpz_`, and the limbs of its inputs, or its `unsigned long`. A modulus is as long as
// the first input. It prints each task with GMP's nanoseconds and our speed as a multiple of that, both medians.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { ROUNDS = 21, WORDS = 5 };

// A letter for each argument: an output; the first input, the second or the modulus; the first number or the second;
// the text, or its radix.
static const char *const FUNCTIONS[][2] = {
    {"mul", "oab"},      {"addmul", "oab"},   {"tdiv_qr", "ooab"},  {"tdiv_q", "oab"},    {"mod", "oab"},
    {"divexact", "oab"}, {"sqrtrem", "ooa"},  {"sqrt", "oa"},       {"get_str", "tra"},   {"set_str", "otr"},
    {"powm", "oabm"},    {"powm_ui", "oa2m"}, {"powm_sec", "oabm"}, {"pow_ui", "oa2"},    {"gcd", "oab"},
    {"invert", "oam"},   {"gcdext", "oooab"}, {"fac_ui", "o1"},     {"fib_ui", "o1"},
};

typedef struct {
    void (*function)(void *, void *, void *, void *, void *);
    void *arguments[WORDS];
    mpz_t outputs[WORDS];
} Side;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e9 * time.tv_sec + time.tv_nsec;
}

static int ascending(const void *a, const void *b) { return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b); }

static double median(double values[ROUNDS]) { return qsort(values, ROUNDS, sizeof *values, ascending), values[ROUNDS / 2]; }

static double time_of(Side *side, long calls) {
    void **x = side->arguments;
    double start = now();
    for (long i = 0; i < calls; i++) side->function(x[0], x[1], x[2], x[3], x[4]);
    return (now() - start) / calls;
}

static int race(void *libraries[2], const char *task) {
    char name[16] = "", symbol[32];
    long n = 0, m = 0;
    const char *letters = NULL;
    sscanf(task, "%15[^:]:%ld:%ld", name, &n, &m);
    for (size_t i = 0; i < sizeof FUNCTIONS / sizeof *FUNCTIONS; i++)
        if (!strcmp(name, FUNCTIONS[i][0])) letters = FUNCTIONS[i][1];
    if (!letters || n < 1 || (m < 1 && strpbrk(letters, "b2"))) return fprintf(stderr, "%s: no such task\n", task), 2;

    gmp_randstate_t state;
    mpz_t a, b, modulus;
    gmp_randinit_default(state), mpz_inits(a, b, modulus, NULL);
    mpz_urandomb(a, state, 64 * n - 3), mpz_urandomb(modulus, state, 64 * n), mpz_setbit(modulus, 0);
    if (strchr(letters, 'b')) mpz_urandomb(b, state, 64 * m - 2);
    if (!strcmp(name, "divexact")) mpz_tdiv_q(a, a, b), mpz_mul(a, a, b);
    Side sides[2] = {0};
    char *texts[2];
    for (int k = 0; k < 2; k++) {
        texts[k] = strchr(letters, 't') ? mpz_get_str(malloc(20 * n + 2), 10, a) : "";
        sprintf(symbol, "__gmpz_%s", name);
        sides[k].function = dlsym(libraries[k], symbol);
        for (int i = 0; letters[i]; i++) {
            const char *const KINDS = "oabm12tr";
            void *choices[] = {sides[k].outputs[i], a, b, modulus, (void *)n, (void *)m, texts[k], (void *)10};
            ((void (*)(mpz_ptr))dlsym(libraries[k], "__gmpz_init"))(sides[k].outputs[i]);
            sides[k].arguments[i] = choices[strchr(KINDS, letters[i]) - KINDS];
        }
        time_of(sides + k, 1);
    }
    int same = !strcmp(texts[0], texts[1]);
    for (int i = 0; letters[i]; i++) same &= !mpz_cmp(sides[0].outputs[i], sides[1].outputs[i]);
    if (!same) return fprintf(stderr, "%s: the results differ\n", task), 1;

    long calls = 1 + 5e5 / time_of(sides, 1 + 1e4 / time_of(sides, 1));
    double times[ROUNDS], ratios[ROUNDS];
    for (int i = 0; i < ROUNDS; i++) times[i] = time_of(sides, calls), ratios[i] = times[i] / time_of(sides + 1, calls);
    printf("%s %.0f %.2f\n", task, median(times), median(ratios));
    return 0;
}

int main(int argc, char **argv) {
    // A namespace of its own is out of the preload's reach.
    void *libraries[2] = {dlmopen(LM_ID_NEWLM, "libgmp.so.10", RTLD_NOW), RTLD_DEFAULT};
    if (!libraries[0]) return fprintf(stderr, "%s\n", dlerror()), 2;
    int status = 0;
    for (int i = 1; i < argc && !status; i++) status = race(libraries, argv[i]);
    return status;
}
