// A host whose allocator for GMP throws, in a call that we hand back for lack of memory.
#include <gmp.h>
#include <new>
#include <sys/resource.h>

enum { N = 120000 };
static mp_limb_t a[N + 1], out[2 * N];

static mpz_t z;

template <typename Call> static bool throws(Call call) {
    *z = {0, 0, out};
    try {
        call();
    } catch (const std::bad_alloc &) {
        return true;
    }
    return false;
}

int main() {
    mpn_random(a, N + 1);
    mp_set_memory_functions([](size_t) -> void * { throw std::bad_alloc(); }, nullptr, nullptr);
    rlimit limit;
    if (getrlimit(RLIMIT_DATA, &limit)) return 2;
    limit.rlim_cur = 1;
    if (setrlimit(RLIMIT_DATA, &limit)) return 2;
    bool all = throws([] { mpn_mul(out, a, N, a + 1, N - 1); }) && throws([] { mpn_mul_n(out, a, a + 1, N); }) &&
               throws([] { mpn_sqr(out, a, N); });
    // And for an integer's limbs, in calls that we take.
    mpz_t x;
    mpz_roinit_n(x, a, 100);
    all = all && throws([&] { mpz_mul(z, x, x); }) && throws([&] { mpz_addmul(z, x, x); }) &&
          throws([&] { mpz_sqrt(z, x); }) && throws([&] { mpz_tdiv_q(z, x, x); }) &&
          throws([&] { mpz_powm_ui(z, x, 0, x); }) && throws([&] { mpz_get_str(nullptr, 10, x); });
    return !all;
}
