// Races the module against this engine's BigInt, and prints tables: `node race.mjs FILE.wasm [LIMBS...]`.
// The contenders take turns, and each one's time is the median of its turns. Every result is checked.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { cpus } from "node:os";

const [file, ...asked] = process.argv.slice(2);
const { exports: wasm } = (await WebAssembly.instantiate(await readFile(file))).instance;
const TURN_MS = 10;

const random = (limbs) => BigInt(`0x${randomBytes(8 * limbs).toString("hex")}`) | (1n << BigInt(64 * limbs - 1));

function bytesOf(index, limbs) {
  const address = wasm.number(index, limbs) >>> 0;
  return Buffer.from(wasm.memory.buffer, address, 8 * limbs);
}

const write = (index, limbs, value) =>
  Buffer.from(value.toString(16).padStart(16 * limbs, "0"), "hex").reverse().copy(bytesOf(index, limbs));

// The module's export of this name, once it has given the expected result.
function checked(name, limbs, expected) {
  bytesOf(3, limbs).fill(0);
  wasm[name](1);
  assert.equal(BigInt(`0x${Buffer.from(bytesOf(3, limbs)).reverse().toString("hex")}`), expected, name);
  return wasm[name];
}

// The operands come from an array and the product goes to it, so that the engine can neither hoist nor drop the work.
const slots = [0n, 0n, 0n, 0n, 0n];
function bigIntProducts(runs) {
  for (let run = 0; run < runs; run++) slots[4] = slots[run & 1] * slots[2 + (run & 1)];
}

// The milliseconds of one run of each contender. The first half of the turns lets the engine optimise.
function race(contenders, turns = 21) {
  const runs = contenders.map(() => 1);
  const times = contenders.map(() => []);
  for (let turn = 0; turn < 2 * turns; turn++) {
    contenders.forEach((contender, i) => {
      const start = performance.now();
      contender(runs[i]);
      times[i].push((performance.now() - start) / runs[i]);
      runs[i] = Math.min(8 * runs[i], Math.max(1, Math.round(TURN_MS / times[i].at(-1))));
    });
  }
  return times.map((all) => all.slice(turns).sort((x, y) => x - y)[turns >> 1]);
}

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const ratio = (theirs, ours) => (theirs / ours).toFixed(2);

function head(...names) {
  console.log();
  row(...names);
  console.log(`|${"--:|".repeat(names.length)}`);
}

console.log(`node ${process.versions.node}, V8 ${process.versions.v8}, ${cpus()[0].model}`);
head("Limbs", "BigInt, µs", "Product", "Square", "`scalar` product");
const LIMBS = [2, 4, 8, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024, 2048, 4096, 16384, 65536, 262144];
for (const limbs of asked.length ? asked.map(Number) : LIMBS) {
  const [a, b] = [random(limbs), random(limbs)];
  [a, b].forEach((value, index) => write(index, limbs, value));
  const bigInt = (other) => (runs) => (slots.splice(0, 4, a, a, other, other), bigIntProducts(runs));
  const [theirs, theirSquare, mul, sqr, scalar] = race([
    bigInt(b),
    bigInt(a),
    checked("mul", 2 * limbs, a * b),
    checked("sqr", 2 * limbs, a * a),
    checked("scalar_mul", 2 * limbs, a * b),
  ], limbs < 50000 ? 21 : 5);
  row(limbs, Number((1000 * theirs).toPrecision(3)), ratio(theirs, mul), ratio(theirSquare, sqr), ratio(theirs, scalar));
}

head("Bits", "Secret power, ms", "× `BoxedMontyForm`", "× `FixedMontyForm`", "`scalar`, × `BoxedMontyForm`");
for (const limbs of asked.length ? [32] : [4, 8, 16, 32, 48, 64]) {
  const [base, exponent, modulus] = [random(limbs) >> 1n, random(limbs), random(limbs) | 1n];
  [base, exponent, modulus].forEach((value, index) => write(index, limbs, value));
  const expected = [...exponent.toString(2)].reduce((x, bit) => (x * x * (bit === "1" ? base : 1n)) % modulus, 1n);
  const names = ["secret_pow", "boxed_pow", "scalar_pow", ...(limbs === 32 ? ["fixed_pow"] : [])];
  const [ours, boxed, scalar, fixed] = race(names.map((name) => checked(name, limbs, expected)));
  row(64 * limbs, ours.toPrecision(3), ratio(boxed, ours), fixed ? ratio(fixed, ours) : "", ratio(boxed, scalar));
}
