// Nettle's RSA: `rsa BITS COUNT` makes a key, signs and verifies COUNT digests, and prints the microseconds of
// processor time that signing took, then those of verifying, then part of the last signature.
#include <nettle/knuth-lfib.h>
#include <nettle/rsa.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void draw(void *state, size_t bytes, uint8_t *out) { knuth_lfib_random(state, bytes, out); }

int main(int argc, char **argv) {
    struct rsa_public_key public;
    struct rsa_private_key private;
    struct knuth_lfib_ctx state;
    uint8_t digest[SHA256_DIGEST_SIZE] = {0};
    mpz_t signature;
    rsa_public_key_init(&public), rsa_private_key_init(&private), knuth_lfib_init(&state, 1), mpz_init(signature);
    mpz_set_ui(public.e, 65537);
    if (argc != 3 || !rsa_generate_keypair(&public, &private, &state, draw, NULL, NULL, atoi(argv[1]), 0)) return 2;
    long signing = 0, verifying = 0;
    for (int i = 0; i < atoi(argv[2]); i++) {
        draw(&state, sizeof digest, digest);
        clock_t start = clock();
        if (!rsa_sha256_sign_digest_tr(&public, &private, &state, draw, digest, signature)) return 1;
        clock_t middle = clock();
        for (int j = 0; j < 10; j++)
            if (!rsa_sha256_verify_digest(&public, digest, signature)) return 1;
        signing += middle - start, verifying += clock() - middle;
    }
    printf("%ld %ld %lu\n", signing, verifying / 10, mpz_get_ui(signature));
}
