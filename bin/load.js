// Loading modules one by one would take longer than a small deck takes to run. So the program is one script, which V8
// reads with the code that it compiled at build time. Another version of V8 ignores that cache and compiles afresh.
const { existsSync, readFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const filename = join(__dirname, "..", "dist", "program.js");
const CODE_CACHE = `${filename}.cache`;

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
