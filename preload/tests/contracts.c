// Each replaced function against a schoolbook product. It calls nothing else of GMP's, so it also links without one.
#include "contracts.h"

int main(void) {
    check_preloaded();
    for (mp_size_t n = 1; n <= 42; n++)
        for (mp_size_t m = 1; m <= n; m++) check_shape(n, m);
    for (mp_size_t n = 43; n < 4000; n += n / 4) {
        check_shape(n, n);
        check_shape(n, n / 2);
        check_shape(n, 3);
    }
}
