// BigInt products and modular powers on nikhilam, for node or a browser. `load` takes the bytes of the module.
// BigInt and the conversions here are variable-time: keep secrets in limbs, on the Rust side.

function hexOf(number) {
  if (typeof number !== "bigint" || number < 0n) throw new RangeError(`${number} is not a BigInt from 0 up`);
  return number.toString(16);
}

const limbsIn = (hex) => Math.ceil(hex.length / 16);

export async function load(bytes) {
  const wasm = (await WebAssembly.instantiate(bytes)).instance.exports;

  function call(operation, numbers, resultLimbs) {
    const texts = numbers.map(hexOf);
    const lengths = texts.map(limbsIn);
    const start = lengths.reduce((sum, len) => sum + len);
    const total = start + resultLimbs(...lengths);
    const address = wasm.buffer(total) >>> 0;
    if (address === 0) throw new RangeError(`there is no memory for ${total} limbs`);
    // A view dies when the memory grows, so each side of the call makes its own.
    const view = () => new BigUint64Array(wasm.memory.buffer, address, total);

    const limbs = view();
    let at = 0;
    for (const hex of texts) {
      for (let end = hex.length; end > 0; end -= 16) limbs[at++] = BigInt(`0x${hex.substring(end - 16, end)}`);
    }
    const failure = operation(...lengths);
    if (failure) {
      throw new RangeError(new TextDecoder().decode(new Uint8Array(wasm.memory.buffer, wasm.message() >>> 0, failure)));
    }
    const digits = Array.from(view().subarray(start), (limb) => limb.toString(16).padStart(16, "0"));
    return BigInt(`0x${digits.reverse().join("")}`);
  }

  return {
    multiply: (a, b) => call(wasm.multiply, [a, b], (n, m) => n + m),
    powMod: (base, exponent, oddModulus) => call(wasm.pow_mod, [base, exponent, oddModulus], (_, __, n) => n),
  };
}
