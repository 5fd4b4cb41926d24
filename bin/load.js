// Loading modules one by one would take longer than a small deck takes to run. So the program is one script, which V8
// reads with the code that it compiled at build time.
const { existsSync, readFileSync, statSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

// Unheard, this signal opens Node's debugger port. See src/run/threads/save-requests.ts for what it does instead.
process.on("SIGUSR1", () => {});

const filename = join(__dirname, "..", "dist", "program.js");

/**
 * The code holds offsets into the heap of the very program that compiled it. V8 checks only its own version, which
 * releases of Node share, and then runs nonsense (nodejs/node issue 62781). So each build of Node has its own name.
 */
function codeCacheName() {
  const { size = 0, mtimeMs = 0 } = statSync(process.execPath, { throwIfNoEntry: false }) ?? {};
  return `${filename}.${process.version}-${process.arch}-${size}-${Math.floor(mtimeMs / 1000)}.cache`;
}
const CODE_CACHE = codeCacheName();

const cachedData = existsSync(CODE_CACHE) ? readFileSync(CODE_CACHE) : undefined;
const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
const loaded = {};
script.runInThisContext()(
  loaded,
  createRequire(filename),
  pathToFileURL(filename).href,
  (name) => import(name),
);
const program = loaded.exports;

module.exports = { CODE_CACHE, program, script };
