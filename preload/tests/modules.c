// Hosts whose GMPs come and go: `modules NAME FOLDER` runs one of the cases listed in main, on the modules in FOLDER.
#include "contracts.h"
#include <unistd.h>

static void *load(const char *path, int scope) {
    void *module = dlopen(path, RTLD_NOW | scope);
    CHECK(module);
    return module;
}

static void work(void *module) { ((void (*)(void))dlsym(module, "work"))(); }

static long calls(void *part) { return *(long *)dlsym(part, "calls"); }

// On either side of every threshold.
static void check_exports(void) {
    mp_size_t lengths[] = {1, 8, 9, 32, 33, 100, 257, 700};
    for (int i = 0; i < 8; i++) check_shape(lengths[i], lengths[i]), check_shape(lengths[i], 1);
    CHECK(!dlerror());
}

static void part(void) {
    void *part = load("./part.so", RTLD_LOCAL);
    check_exports();
    CHECK(calls(part) > 0);
}

// The first lacks functions that the second has, and gets calls that the second makes.
static void two(void) {
    void *part = load("./part.so", RTLD_LOCAL), *whole = load("./module.so", RTLD_LOCAL);
    work(whole);
    CHECK(calls(part) > 0);
    check_exports();
}

static void late(void) {
    check_exports();
    void *part = load("./part.so", RTLD_LOCAL);
    for (int round = 0; calls(part) == 0; round++) CHECK(round < 100), check_shape(257, 257);
    work(load("./module.so", RTLD_LOCAL));
    check_exports();
}

static void unload(int scope) {
    for (int round = 0; round < 2; round++) {
        void *module = load("./module.so", scope);
        work(module);
        check_exports();
        CHECK(!dlclose(module));
        check_exports();
    }
}

static void unloaded(void) { unload(RTLD_LOCAL); }

static void unloaded_global(void) { unload(RTLD_GLOBAL); }

// The process's first call comes from a destructor, when it is too late to keep that GMP loaded.
static void destructor(void) {
    CHECK(!dlclose(load("./module.so", RTLD_LOCAL)));
    CHECK(!dlopen("libgmp.so.10", RTLD_NOW | RTLD_NOLOAD));
    check_exports();
    unloaded();
}

// It gets its own internal functions at any length, and no call of mpn_sec_mul without scratch.
static void other_series(void) {
    void *other = load("./other-series.so", RTLD_LOCAL);
    mp_ptr a = random_limbs(100, 1);
    __gmpn_mullo_n(limbs(100), a, a, 100);
    CHECK(calls(other) == 1);
    check_exports();
}

static void call(void *module, const char *name) { ((void (*)(void))dlsym(module, name))(); }

// Each module's integers must stay with its own GMP's memory functions.
static void owners(int second_scope) {
    void *first = load("./owner-1.so", RTLD_LOCAL);
    work(first);
    void *second = load("./owner-2.so", second_scope);
    for (int round = 0; round < 4; round++) {
        void *module = round % 2 ? first : second;
        work(module);
        // A global GMP would be taken for this program's own.
        if (second_scope == RTLD_LOCAL) call(module, "start"), call(module, "square"), call(module, "finish");
    }
}

static void two_owners(void) { owners(RTLD_LOCAL); }

static void late_global_owner(void) { owners(RTLD_GLOBAL); }

// With no GMP the limbs are malloc's, but not once there is one.
static void late_owner(void) {
    mpz_t z = {{0, 0, NULL}};
    mpz_mul(z, (mpz_t){{0, 700, random_limbs(700, 1)}}, (mpz_t){{0, 700, random_limbs(700, 2)}});
    free(z->_mp_d);
    void *owner = load("./owner-1.so", RTLD_GLOBAL);
    work(owner), call(owner, "start"), call(owner, "square"), call(owner, "finish");
}

// A GMP that hides its memory functions gets each call that needs them.
static void hidden_memory(void) {
    void *part = load("./part.so", RTLD_LOCAL);
    CHECK(((int (*)(void))dlsym(part, "keeps_its_limbs"))());
}

int main(int argc, char **argv) {
    struct { const char *name; void (*run)(void); } cases[] = {
        {"part", part},             {"two", two},
        {"late", late},             {"unloaded", unloaded},
        {"destructor", destructor}, {"unloaded-global", unloaded_global},
        {"other-series", other_series}, {"two-owners", two_owners},
        {"late-owner", late_owner}, {"late-global-owner", late_global_owner},
        {"hidden-memory", hidden_memory},
    };
    check_preloaded();
    CHECK(argc == 3 && !chdir(argv[2]) && !dlsym(RTLD_DEFAULT, "__gmp_version") && dlerror());
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        if (!strcmp(argv[1], cases[i].name)) return cases[i].run(), 0;
    CHECK(!"a known case");
}
