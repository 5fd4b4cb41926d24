#!/usr/bin/env node
const { program } = require("./load.js");

program.command().then(async ({ main }) => {
  process.exitCode = await main(process.argv.slice(2));
});
