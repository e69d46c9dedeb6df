// A thread makes the process's first call, which reads the profile, while its cancellation is waiting.
#include <nikhilam.h>
#include <pthread.h>

static uint64_t square[2];

static void *first_call(void *unused) {
    const uint64_t seven = 7;
    pthread_cancel(pthread_self());
    nikhilam_sqr(square, &seven, 1);
    pthread_testcancel();
    return unused;
}

int main(void) {
    pthread_t thread;
    void *result;
    if (pthread_create(&thread, NULL, first_call, NULL) || pthread_join(thread, &result)) return 2;
    return !(result == PTHREAD_CANCELED && square[0] == 49);
}
