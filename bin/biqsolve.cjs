#!/usr/bin/env node
try {
  require("./compile.cjs").compileIfMissing();
  import("../dist/src/cli/main.js");
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
