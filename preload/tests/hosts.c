// Awkward hosts: `hosts NAME` runs one of the cases listed in main.
#include "check.h"
#include <fenv.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LONGEST = 120000, THREADS = 16 };
static const mp_size_t SIZES[] = {3, 32, 33, 128, 300, 700, 2000, 9000, 40000, LONGEST};
enum { SIZE_COUNT = sizeof SIZES / sizeof *SIZES, OPERATED_SIZES = 7 };
static mp_ptr a, b;

// A product is checked modulo this prime, which takes no product from the preload.
static const mp_limb_t PRIME = 0xffffffffffffffc5;

static void check_residue(mp_srcptr product, mp_srcptr x, mp_srcptr y, mp_size_t n) {
    unsigned __int128 residue = (unsigned __int128)mpn_mod_1(x, n, PRIME) * mpn_mod_1(y, n, PRIME);
    CHECK(mpn_mod_1(product, 2 * n, PRIME) == residue % PRIME);
}

static void multiply(mp_ptr out, mp_size_t n) {
    mpn_mul(out, a, n, b, n);
    check_residue(out, a, b, n);
    mpn_sqr(out, a, n);
    check_residue(out, a, a, n);
}

// The other operations. Those that go to GMP, as a GCD may, put its frames under ours.
static void operate(mp_size_t n) {
    mpz_t x, y, product, result, rest;
    mpz_roinit_n(x, a, n), mpz_roinit_n(y, b, n), mpz_inits(product, result, rest, NULL);
    mpz_mul(product, x, y);
    mpz_tdiv_q(result, product, y);
    CHECK(mpz_cmp(result, x) == 0);
    mpz_divexact(result, product, x);
    CHECK(mpz_cmp(result, y) == 0);
    mpz_add(result, product, y);
    mpz_gcd(result, result, product);
    CHECK(mpz_cmp(result, y) == 0);
    void (*release)(void *, size_t);
    mp_get_memory_functions(NULL, NULL, &release);
    char *digits = mpz_get_str(NULL, 10, x);
    CHECK(mpz_set_str(result, digits, 10) == 0 && mpz_cmp(result, x) == 0);
    release(digits, strlen(digits) + 1);
    mpz_add_ui(result, product, 1);
    mpz_powm_ui(result, result, 65537, y);
    CHECK(mpz_cmp_ui(result, 1) == 0);
    mpz_pow_ui(product, x, 2);
    mpz_add(product, product, x);
    mpz_sqrtrem(result, rest, product);
    CHECK(mpz_cmp(result, x) == 0 && mpz_cmp(rest, x) == 0);
    mpz_submul(product, x, result);
    CHECK(mpz_cmp(product, x) == 0);
    mpz_clears(product, result, rest, NULL);
}

static void *multiply_each_size(void *first) {
    mp_ptr out = limbs(2 * LONGEST);
    for (size_t i = 0; i < SIZE_COUNT; i++) multiply(out, SIZES[((size_t)first + i) % SIZE_COUNT]);
    for (size_t i = 0; i < OPERATED_SIZES; i++) operate(SIZES[((size_t)first + i) % OPERATED_SIZES]);
    free(out);
    return NULL;
}

// They all make their first call at once, so they race through the set-up and the building of tables.
static pthread_barrier_t start;

static void *after_barrier(void *first) {
    pthread_barrier_wait(&start);
    return multiply_each_size(first);
}

static void threads(void) {
    pthread_t thread[THREADS];
    pthread_barrier_init(&start, NULL, THREADS);
    for (size_t i = 0; i < THREADS; i++) CHECK(!pthread_create(&thread[i], NULL, after_barrier, (void *)i));
    for (size_t i = 0; i < THREADS; i++) CHECK(!pthread_join(thread[i], NULL));
}

static void *deep_calls(void *unused) {
    multiply_each_size(NULL);
    for (mp_size_t n = 20; n < 30000; n += n / 2) operate(n);
    return unused;
}

static void small_stack(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, 128 << 10));
    CHECK(!pthread_create(&thread, &attributes, deep_calls, NULL) && !pthread_join(thread, NULL));
}

// Each child starts while another thread is in mid-product, and leaves that product behind.
static atomic_int stop;

static void *keep_multiplying(void *unused) {
    while (!stop) multiply_each_size(NULL);
    return unused;
}

static void forks(void) {
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, keep_multiplying, NULL));
    for (int i = 0; i < 12; i++) {
        int status;
        pid_t child = fork();
        if (child == 0) multiply_each_size(NULL), _exit(0);
        CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
    }
    stop = 1;
    CHECK(!pthread_join(thread, NULL));
}

// fegetround reads only the x87 unit on x86, so this watches the arithmetic itself.
static int observed_rounding(void) {
    volatile double one = 1, tiny = 1e-30;
    return (one + tiny > one) | (one - tiny < one) << 1 | (-one - tiny < -one) << 2;
}

static void rounding(void) {
    int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (int i = 0; i < 4; i++) {
        CHECK(!fesetround(modes[i]));
        int before = observed_rounding();
        multiply_each_size(NULL);
        CHECK(fegetround() == modes[i] && observed_rounding() == before);
    }
}

// The delays grow from a microsecond, so the jumps land in the set-up, in the tables and in the transforms.
static sigjmp_buf prompt;

static void jump(int signal) { siglongjmp(prompt, signal); }

// A call that we hand back allocates through GMP, and no jump may leave malloc. So, like PARI, this host holds
// the signal back, and cancellation too, in the functions that it gives GMP. Our scratch does not come from them.
static void *guarded_realloc(void *memory, size_t old, size_t bytes) {
    sigset_t alarm;
    int kind;
    (void)old;
    CHECK(!pthread_setcanceltype(PTHREAD_CANCEL_DEFERRED, &kind));
    CHECK(!sigemptyset(&alarm) && !sigaddset(&alarm, SIGALRM) && !sigprocmask(SIG_BLOCK, &alarm, NULL));
    memory = realloc(memory, bytes);
    CHECK(!sigprocmask(SIG_UNBLOCK, &alarm, NULL) && !pthread_setcanceltype(kind, NULL));
    return memory;
}

static void *guarded_malloc(size_t bytes) { return guarded_realloc(NULL, 0, bytes); }

static void guarded_free(void *memory, size_t bytes) { CHECK(!guarded_realloc(memory, bytes, 0)); }

static void interrupts(void) {
    static int round;
    static mp_ptr out;
    out = limbs(2 * LONGEST);
    mp_set_memory_functions(guarded_malloc, guarded_realloc, guarded_free);
    CHECK(signal(SIGALRM, jump) != SIG_ERR);
    for (round = 0; round < 300; round++) {
        if (!sigsetjmp(prompt, 1)) {
            CHECK(!setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 1 + round * round / 16}, NULL));
            while (round % 3) mpn_mul_n(out, a, b, SIZES[round % SIZE_COUNT]);
            for (;;) operate(SIZES[round % OPERATED_SIZES]);
        }
        if (round > 50) multiply(out, SIZES[round % (SIZE_COUNT - 1)]), operate(SIZES[round % 5]);
    }
    multiply_each_size(NULL);
}

// PARI cancels its threads like this when a parallel loop ends early.
static void *multiply_until_cancelled(void *task) {
    size_t size = (size_t)task / 2, operates = (size_t)task % 2;
    static mp_limb_t out[2 * LONGEST];
    CHECK(!pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL));
    for (stop = 1; !operates;) mpn_mul_n(out, a, b, size), mpn_sqr(out, a, size);
    for (;;) operate(size);
    return NULL;
}

static void cancellations(void) {
    mp_set_memory_functions(guarded_malloc, guarded_realloc, guarded_free);
    for (size_t round = 0; round < 800; round++) {
        size_t size = round % 2 ? 1 + round / 2 % 34 : (size_t)SIZES[round / 2 % 6];
        pthread_t thread;
        void *result;
        stop = 0;
        CHECK(!pthread_create(&thread, NULL, multiply_until_cancelled, (void *)(2 * size + round / 400)));
        while (!stop) usleep(50);
        CHECK(!pthread_cancel(thread) && !pthread_join(thread, &result) && result == PTHREAD_CANCELED);
    }
    multiply_each_size(NULL);
}

// The first call reads the profile, and `open` and `read` act on a cancellation that is waiting.
static void *multiply_with_cancellation_waiting(void *unused) {
    CHECK(!pthread_cancel(pthread_self()));
    multiply(limbs(2 * 300), 300), operate(300);
    stop = 1;
    pthread_testcancel();
    return unused;
}

static void first_call_cancelled(void) {
    pthread_t thread;
    void *result;
    CHECK(!pthread_create(&thread, NULL, multiply_with_cancellation_waiting, NULL));
    CHECK(!pthread_join(thread, &result) && result == PTHREAD_CANCELED && stop);
}

// GMP gets an arena and we get nothing, so each long product has to be handed back.
static char arena[256 << 20];
static size_t used;

static void *from_arena(size_t bytes) {
    CHECK((used += (bytes + 15) & -16) <= sizeof arena);
    return arena + sizeof arena - used;
}

static void to_arena(void *memory, size_t bytes) {
    if (memory == arena + sizeof arena - used) used -= (bytes + 15) & -16;
}

static void *within_arena(void *memory, size_t old, size_t bytes) {
    return memcpy(from_arena(bytes), memory, old < bytes ? old : bytes);
}

static void no_memory(void) {
    mp_ptr out = limbs(2 * LONGEST);
    multiply(out, 3);
    struct rlimit limit;
    CHECK(!getrlimit(RLIMIT_DATA, &limit));
    limit.rlim_cur = 1;
    CHECK(!setrlimit(RLIMIT_DATA, &limit));
    mp_set_memory_functions(from_arena, within_arena, to_arena);
    arena[sizeof arena - 1] = 0x5a;
    multiply(out, LONGEST);
    CHECK(arena[sizeof arena - 1] != 0x5a);
    operate(200), operate(9000);
}

int main(int argc, char **argv) {
    struct { const char *name; void (*run)(void); } cases[] = {
        {"threads", threads},   {"small-stack", small_stack}, {"fork", forks},
        {"rounding", rounding}, {"longjmp", interrupts},      {"no-memory", no_memory},
        {"cancel", cancellations}, {"cancel-first", first_call_cancelled},
    };
    check_preloaded();
    a = random_limbs(LONGEST, 1), b = random_limbs(LONGEST, 2);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        if (argc == 2 && !strcmp(argv[1], cases[i].name)) return cases[i].run(), 0;
    CHECK(!"a known case");
}
