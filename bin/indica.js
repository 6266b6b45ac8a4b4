#!/usr/bin/env node
// CommonJS, by the package.json beside this file: Node's ES module loader would add a quarter to start-up.
require('../dist/start.cjs').main(process.argv.slice(2));
