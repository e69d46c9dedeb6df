// Runs the check's WebAssembly build: `node run.mjs FILE.wasm`. A panic prints its message and then traps.
import { readFile } from "node:fs/promises";

const print_line = (text, len) =>
  console.log(new TextDecoder().decode(new Uint8Array(instance.exports.memory.buffer, text >>> 0, len)));
const { instance } = await WebAssembly.instantiate(await readFile(process.argv[2]), { host: { print_line } });
process.exitCode = instance.exports.main(0, 0);
