/** Preloaded into a measured process: at exit it writes its peak resident memory, in kilobytes, to descriptor 3. */
import fs = require("node:fs");

process.on("exit", () => {
  try {
    fs.writeSync(3, `${process.resourceUsage().maxRSS}\n`);
  } catch {}
});
