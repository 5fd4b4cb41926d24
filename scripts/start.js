// `npm start` runs the README's example; `npm start -- <deck>` runs a deck in the folder where it was typed.
import { program } from "../bin/load.js";

await program.restartIfLimited();
const { main } = await program.command();
const given = process.argv.slice(2);
if (given.length > 0) process.chdir(process.env.INIT_CWD ?? ".");
process.exitCode = await main(given.length > 0 ? given : ["inputs/gold-dimer/input", "--out", "results"]);
