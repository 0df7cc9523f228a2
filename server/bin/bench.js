/** `npm run bench`. */
import { prepare } from "./prepare.js";

await prepare();
await import("../dist/bench.js");
