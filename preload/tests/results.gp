\\ Prints residues of results that lean on every replaced function. They must not change under the preload.
show(name, x) = print(name, " ", x % (2^127 - 1));
setrand(1);
{
  forstep (e = 6, 21, 1/2,
    my(bits = floor(2^e), a = random(2^bits) + 1, b = random(2^bits) + 1, c = random(2^(bits \ 3)) + 1);
    show("product", a * b);
    show("square", a^2);
    show("near a base", (2^bits - 1) * (2^bits + 12345));
    show("quotient", (a * b + c) \ (a + c));
    show("root", sqrtint(a));
    show("gcd", gcd(a * c, b * c));
    show("power", lift(Mod(b, 2 * a + 1)^17));
    show("decimal", fromdigits(Vecrev(digits(a))));
  );
}
show("factorial", 50000!);
show("fibonacci", fibonacci(10^6));
default(realprecision, 100000);
show("pi", floor(Pi * 10^99990));
print("finished");
quit
