// What the differential tests share: a GMP out of the preload's reach, random operands, and a strict allocator.
// They call only by dlsym, so they also link without GMP, and the preload then finds none.
#include "check.h"
#include <stdint.h>

static void *reference;

static void load_reference(void) {
    check_preloaded();
    // A namespace of its own hides each from the other.
    CHECK(reference = dlmopen(LM_ID_NEWLM, "libgmp.so.10", RTLD_NOW));
}

// The preload's function, which must really be the preload's.
static void *ours(const char *symbol) {
    Dl_info info;
    void *function = dlsym(RTLD_DEFAULT, symbol);
    CHECK(function && dladdr(function, &info) && strstr(info.dli_fname, "libnikhilam_gmp"));
    return function;
}

#define NAME(function) #function
#define OURS(function) ((__typeof__(&function))ours(NAME(function)))
#define THEIRS(function) ((__typeof__(&function))dlsym(reference, NAME(function)))

static uint64_t draw(void) {
    static uint64_t state = 88172645463325252u;
    return state ^= state << 13, state ^= state >> 7, state ^= state << 17;
}

static long below(long bound) { return (draw() >> 8) % bound; }

// Mostly short, and now and then as long as the limit.
static long draw_length(long limit) { return below(1 + (limit >> below(12)) + below(5)); }

// Dense, all ones, a lone bit or long runs. The top limb is not zero.
static void draw_limbs(mp_ptr x, long n) {
    long kind = below(8);
    for (long i = 0; i < n; i++)
        x[i] = kind == 0 ? ~0ul : kind == 1 ? 0 : kind < 4 ? -(draw() >> 63) << (below(4) ? 0 : below(64)) : draw();
    if (n && below(2)) x[n - 1] >>= below(64);
    if (n && !x[n - 1]) x[n - 1] = 1ul << below(64);
}
