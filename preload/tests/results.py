"""Prints digests of gmpy2's results, which must not change under the preload. Python loads GMP with dlopen."""

import hashlib

import gmpy2


def show(name: str, value: gmpy2.mpz) -> None:
    print(name, hashlib.sha256(value.digits().encode()).hexdigest())


def main() -> None:
    state = gmpy2.random_state(1)
    for step in range(12, 38):
        bits = int(2 ** (step / 2))
        for draw in (gmpy2.mpz_urandomb, gmpy2.mpz_rrandomb):
            a, b, c = (draw(state, length) | 1 for length in (bits, bits, bits // 3))
            show("product", a * b)
            show("square", a * a)
            show("remainder", (a * b + c) % (a + c))
            show("exact quotient", gmpy2.divexact(a * b, a))
            show("cofactor", gmpy2.gcdext(a, b)[1])
            show("power", gmpy2.powmod(b, 65537, a))
    print("finished")


main()
