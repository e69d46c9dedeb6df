// Each replaced mpz function against the real one, with every kind of argument that GMP allows.
// `integers [ROUNDS]` makes that many calls of each.
#include "reference.h"
#include <setjmp.h>
#include <signal.h>

// With a GMP, blocks have their size before them and a canary after, and must be given back with that size.
static int is_strict;
static long blocks;

static void *allocate(size_t bytes) {
    if (!is_strict) return malloc(bytes);
    size_t *block = malloc(bytes + 17);
    CHECK(block && bytes);
    memset(block, 0x5a, bytes + 17);
    return blocks++, *block = bytes, block + 2;
}

static void release(void *memory, size_t bytes) {
    if (!is_strict) return free(memory);
    size_t *block = (size_t *)memory - 2;
    CHECK(*block == bytes && ((char *)memory)[bytes] == 0x5a);
    memset(memory, 0xa5, bytes);
    blocks--, free(block);
}

static void *reallocate(void *memory, size_t old, size_t bytes) {
    void *moved = memcpy(allocate(bytes), memory, old < bytes ? old : bytes);
    return release(memory, old), moved;
}

static sigjmp_buf after_signal;
static void on_signal(int signal) { siglongjmp(after_signal, signal); }

enum { WORDS = 5, RAISED = -1 };

// Returns RAISED for SIGFPE; or else, if the function has a result, whether that is true.
static int call(void *function, void *x[WORDS], int has_result) {
    if (sigsetjmp(after_signal, 1)) return RAISED;
    return ((int (*)(void *, void *, void *, void *, void *))function)(x[0], x[1], x[2], x[3], x[4]) && has_result;
}

static void draw_integer(mpz_ptr x, long n) {
    draw_limbs(THEIRS(mpz_limbs_write)(x, n + 1), n);
    THEIRS(mpz_limbs_finish)(x, below(2) ? n : -n);
}

// A copy for the preload with this much room. With none it is read-only, or has no limbs yet.
static void copy(mpz_ptr to, mpz_srcptr from, long room) {
    static const mp_limb_t dummy = 0xc1a0;
    *to = (__mpz_struct){room, from->_mp_size, from->_mp_size ? from->_mp_d : (mp_ptr)&dummy};
    if (room) to->_mp_d = memcpy(allocate(8 * room), from->_mp_d, 8 * mpz_size(from));
}

static void expect(mpz_ptr got, mpz_srcptr want, const char *symbol) {
    if (got->_mp_size != want->_mp_size || memcmp(got->_mp_d, want->_mp_d, 8 * mpz_size(want)))
        fprintf(stderr, "%s: a wrong result of %d limbs, for %d\n", symbol, got->_mp_size, want->_mp_size), exit(1);
    CHECK(!got->_mp_alloc || got->_mp_alloc >= (long)mpz_size(got));
    if (got->_mp_alloc) release(got->_mp_d, 8 * got->_mp_alloc);
}

enum family { PRODUCT, SUM, DIVISION, EXACT, ROOT, POW_MOD, POW_SECRET, POW, SEQUENCE, GCD, INVERSE };

// A letter for each argument: an output, an input integer, or an unsigned long.
static const struct function { const char *symbol, *arguments; enum family family; } FUNCTIONS[] = {
    {"__gmpz_mul", "oii", PRODUCT},         {"__gmpz_addmul", "oii", SUM},      {"__gmpz_submul", "oii", SUM},
    {"__gmpz_tdiv_qr", "ooii", DIVISION},   {"__gmpz_tdiv_q", "oii", DIVISION}, {"__gmpz_tdiv_r", "oii", DIVISION},
    {"__gmpz_fdiv_qr", "ooii", DIVISION},   {"__gmpz_fdiv_q", "oii", DIVISION}, {"__gmpz_fdiv_r", "oii", DIVISION},
    {"__gmpz_cdiv_qr", "ooii", DIVISION},   {"__gmpz_cdiv_q", "oii", DIVISION}, {"__gmpz_cdiv_r", "oii", DIVISION},
    {"__gmpz_mod", "oii", DIVISION},        {"__gmpz_divexact", "oii", EXACT},  {"__gmpz_sqrt", "oi", ROOT},
    {"__gmpz_sqrtrem", "ooi", ROOT},        {"__gmpz_powm", "oiii", POW_MOD},   {"__gmpz_powm_ui", "oiui", POW_MOD},
    {"__gmpz_powm_sec", "oiii", POW_SECRET}, {"__gmpz_pow_ui", "oiu", POW},     {"__gmpz_ui_pow_ui", "ouu", POW},
    {"__gmpz_fac_ui", "ou", SEQUENCE},      {"__gmpz_fib_ui", "ou", SEQUENCE},  {"__gmpz_gcd", "oii", GCD},
    {"__gmpz_gcdext", "oooii", GCD},        {"__gmpz_invert", "oii", INVERSE},
};

// The inputs start at x. One that is passed as an unsigned long gives its lowest limb.
static void draw_inputs(enum family family, mpz_t x[], long limit) {
    long n = draw_length(limit), m = draw_length(limit);
    draw_integer(x[0], n), draw_integer(x[1], m);
    switch (family) {
    case DIVISION:
    case EXACT:
        // A multiple of the divisor, or next to one. GMP leaves an exact division by zero undefined.
        if (family == EXACT && !m) draw_integer(x[1], 1);
        if (family == DIVISION && below(2)) return draw_integer(x[0], n + m - (m && below(2)));
        THEIRS(mpz_mul)(x[0], x[0], x[1]);
        if (family == DIVISION) (below(2) ? THEIRS(mpz_add_ui) : THEIRS(mpz_sub_ui))(x[0], x[0], below(2));
        return;
    case ROOT:
        if (below(2)) THEIRS(mpz_mul)(x[0], x[0], x[0]), THEIRS(mpz_sub_ui)(x[0], x[0], below(2));
        if (below(10)) THEIRS(mpz_abs)(x[0], x[0]);
        return;
    case POW_MOD:
    case POW_SECRET:
        draw_integer(x[0], n / 8), draw_integer(x[1], below(4)), draw_integer(x[2], m / 16 + below(4));
        if (below(5)) THEIRS(mpz_abs)(x[1], x[1]);
        if (below(family == POW_SECRET ? 10 : 2)) THEIRS(mpz_setbit)(x[2], 0);
        if (!below(10)) THEIRS(mpz_mul)(x[0], x[0], x[2]);
        return;
    case POW:
        draw_integer(x[0], n / 64 + below(3));
        THEIRS(mpz_mul_2exp)(x[0], x[0], below(3) ? 0 : below(200));
        THEIRS(mpz_set_ui)(x[1], 64 * m / THEIRS(mpz_sizeinbase)(x[0], 2));
        return;
    case SEQUENCE: return THEIRS(mpz_set_ui)(x[0], n * (1 + below(30)) + below(30));
    case GCD:
        // A common factor, which may be all of either, or half.
        if (!below(4)) THEIRS(mpz_set_si)(x[below(2)], below(5) - 2);
        draw_integer(x[2], 1 + below(2) * draw_length(limit / 2));
        THEIRS(mpz_mul)(x[0], x[0], x[2]), THEIRS(mpz_mul)(x[1], x[1], x[2]);
        return;
    case INVERSE:
        if (!m) THEIRS(mpz_set_si)(x[1], below(2) ? 1 : -2);
        return;
    default: return;
    }
}

// With this much room, GMP would never move an output's limbs, and so neither may we. Zero if it does not say.
static long ample(const struct function *f, int output, mpz_ptr z, mpz_ptr in[]) {
    long n = mpz_size(in[0]), m = in[1] ? mpz_size(in[1]) : 0, len = mpz_size(z);
    int is_quotient = f->family == EXACT || (strstr(f->symbol, "_q") && output == 0);
    int rounds = f->family != EXACT && f->symbol[7] != 't';
    switch (f->family) {
    case PRODUCT: return n + m;
    case SUM: return (len > n + m ? len : n + m) + 1;
    case ROOT: return output ? n : (n + 1) / 2;
    case POW_MOD:
    case POW_SECRET: return mpz_size(in[2]);
    case POW:
    case SEQUENCE: return 0;
    case GCD:
    case INVERSE: return n + m + 2;
    default: return is_quotient ? (n < m ? 1 : n + 1 - m) + rounds : m + rounds;
    }
}

static void check_call(const struct function *f, long limit) {
    int count = strlen(f->arguments), outputs = strspn(f->arguments, "o"), same_as[WORDS] = {0, 1, 2, 3, 4};
    mpz_t want[WORDS + 1], got[WORDS];
    for (int i = 0; i <= WORDS; i++) THEIRS(mpz_init)(want[i]);
    for (int i = 0; i < outputs; i++) draw_integer(want[i], below(2) * draw_length(limit));
    draw_inputs(f->family, want + outputs, limit);
    if (f->family <= SUM && !below(4)) same_as[2] = 1;
    // A sum that cancels, or nearly.
    if (f->family == SUM && !below(4))
        THEIRS(mpz_mul)(want[0], want[1], want[same_as[2]]), THEIRS(mpz_sub_ui)(want[0], want[0], below(2));
    for (int i = 0; i < outputs; i++) {
        int input = outputs + below(2 * count);
        int is_free = input < count && f->arguments[input] == 'i' && same_as[0] != input && same_as[1] != input;
        if (is_free) same_as[i] = same_as[input];
    }

    mpz_ptr inputs[3] = {0};
    for (int i = outputs; i < count; i++) inputs[i - outputs] = want[same_as[i]];
    mp_ptr must_stay[WORDS] = {0};
    for (int i = 0; i < count; i++) {
        int output = outputs - 1;
        while (output >= 0 && same_as[output] != i) output--;
        long len = mpz_size(want[i]), enough = output < 0 ? 0 : ample(f, output, want[i], inputs);
        long room = output < 0 ? below(2) * (len + 1) : below(2) && enough > len ? enough : len + below(2);
        copy(got[i], want[i], room);
        if (enough && room >= enough) must_stay[i] = got[i]->_mp_d;
    }
    void *arguments[2][WORDS] = {0};
    for (int i = 0; i < count; i++) {
        void *word = (void *)mpz_getlimbn(want[i], 0);
        arguments[0][i] = f->arguments[i] == 'u' ? word : got[same_as[i]];
        arguments[1][i] = f->arguments[i] == 'u' ? word : want[same_as[i]];
    }
    // mpz_gcdext may be spared its first result or its last.
    int unwanted = 2 * below(4);
    if (outputs == 3 && unwanted < 3) arguments[0][unwanted] = arguments[1][unwanted] = NULL;
    // Ours goes first, since its read-only inputs are the other's limbs.
    int result = call(ours(f->symbol), arguments[0], f->family == INVERSE), raised = result == RAISED;
    CHECK(result == call(dlsym(reference, f->symbol), arguments[1], f->family == INVERSE));
    for (int i = 0; i < count; i++) {
        if (must_stay[i] && must_stay[i] != got[i]->_mp_d) fprintf(stderr, "%s: limbs moved\n", f->symbol), exit(1);
        if (!raised) expect(got[i], want[i], f->symbol);
    }
    for (int i = 0; i <= WORDS; i++) THEIRS(mpz_clear)(want[i]);
    // A jump out of a call leaks, in GMP too.
    if (raised) blocks = 0;
    CHECK(blocks == 0);
}

static void check_parsing(const char *text, int base) {
    mpz_t want, got;
    THEIRS(mpz_init)(want);
    draw_integer(want, below(3));
    copy(got, want, mpz_size(want) + below(2) * below(strlen(text) / 8 + 2));
    if (OURS(mpz_set_str)(got, text, base) != THEIRS(mpz_set_str)(want, text, base))
        fprintf(stderr, "mpz_set_str: a wrong status for \"%.60s\" in base %d\n", text, base), exit(1);
    expect(got, want, "mpz_set_str");
    THEIRS(mpz_clear)(want);
}

static void check_text(long limit) {
    static const char ODD[] = " \t\n\v\f\r-+0001xXbB79aAzZ_.\x01\xa0";
    int base = below(3) ? below(104) - 39 : 10;
    mpz_t want, got;
    THEIRS(mpz_init)(want);
    draw_integer(want, draw_length(limit));
    if (abs(base) > 1 && !below(4))
        THEIRS(mpz_ui_pow_ui)(want, abs(base), 10 * mpz_size(want)), THEIRS(mpz_sub_ui)(want, want, below(2));
    copy(got, want, 0);
    char *text = malloc(64 * mpz_size(want) + 16), *printed = OURS(mpz_get_str)(NULL, base, got);
    CHECK(!printed == !THEIRS(mpz_get_str)(text, base, want));
    if (printed) {
        CHECK(!strcmp(printed, text));
        release(printed, strlen(text) + 1);
        size_t room = THEIRS(mpz_sizeinbase)(want, abs(base) > 1 ? abs(base) : 10) + 2;
        printed = allocate(room);
        CHECK(OURS(mpz_get_str)(printed, base, got) == printed && !strcmp(printed, text));
        release(printed, room);
        check_parsing(text, abs(base));
        for (size_t i = 0, len = strlen(text); i < 3; i++) {
            text[below(len)] = ODD[below(i < 2 ? 6 : sizeof ODD - 1)];
            check_parsing(text, abs(base));
        }
    }
    for (int round = 0; round < 10; round++) {
        char odd[8] = {0};
        for (long i = below(8); i--;) odd[i] = ODD[below(sizeof ODD - 1)];
        if (below(2)) odd[0] = '0';
        check_parsing(odd, below(2) ? 0 : base);
    }
    free(text), THEIRS(mpz_clear)(want);
    CHECK(blocks == 0);
}

int main(int argc, char **argv) {
    load_reference();
    __typeof__(&mp_set_memory_functions) set_memory = dlsym(RTLD_DEFAULT, "__gmp_set_memory_functions");
    if ((is_strict = !!set_memory)) set_memory(allocate, reallocate, release);
    CHECK(signal(SIGFPE, on_signal) != SIG_ERR);
    for (long round = argc > 1 ? atol(argv[1]) : 1000; round > 0; round--) {
        long limit = round % 50 ? 600 : 6000;
        for (size_t i = 0; i < sizeof FUNCTIONS / sizeof *FUNCTIONS; i++) check_call(FUNCTIONS + i, limit);
        check_text(limit);
    }
}
