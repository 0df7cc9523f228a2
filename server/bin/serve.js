/** `npm run serve`. */
import { prepare } from "./prepare.js";

try {
  await prepare();
} catch (error) {
  console.error(`error: the server could not be installed: ${error.message}`);
  process.exit(1);
}
await import("../dist/main.js");
