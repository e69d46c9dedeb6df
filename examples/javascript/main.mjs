// `node main.mjs FILE.wasm`
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { load } from "./nikhilam.mjs";

const { multiply, powMod } = await load(await readFile(process.argv[2]));

console.log(`95 × 96 = ${multiply(95n, 96n)}`);

const [a, b] = [3n ** 200_000n, 7n ** 100_000n];
assert.equal(multiply(a, b), a * b);
console.log("3^200000 × 7^100000 agrees with BigInt");

const prime = 2n ** 2203n - 1n;
assert.equal(powMod(3n, prime - 1n, prime), 1n);
console.log("2^2203 − 1 passes Fermat's test");

assert.throws(() => powMod(3n, 5n, 10n), /even|odd/);
