// Runs wasm.rs. A panic there is a trap, which unwinds nothing.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
const library = instance.exports;
const traps = (call) => assert.throws(call, WebAssembly.RuntimeError);

// What an earlier round left unfinished must hide nothing from a later one.
for (let round = 0; round < 3; round++) {
  library.positive(1);
  traps(() => library.positive(0));

  library.look_up(0);
  traps(() => library.look_up(2));
  traps(() => library.look_up(1));

  library.store(2, 2);
  for (const bad of [0, 50]) {
    traps(() => library.store(bad, 2));
    traps(() => library.store(2, bad));
  }

  library.chain(1, false);
  traps(() => library.chain(1, true));
  traps(() => library.chain(99, false));
}

library.handle_by_panicking();
traps(() => library.positive(0));
traps(() => library.positive(0));
assert.equal(library.handled(), 2);

// With no logger and no standard error, a warning is kept.
library.warn();
library.positive(0);
assert.equal(library.recorded(), 1);
console.log("wasm: every violation was noticed");
