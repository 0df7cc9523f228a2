/** Installs and bundles whatever is missing or out of date, so that a fresh clone needs no other command. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const SERVER = fileURLToPath(new URL("..", import.meta.url));
const SOLVER = join(SERVER, "..");
const LOCK = join(SERVER, "package-lock.json");

function install(cwd, ...flags) {
  console.error(`Installing the packages of ${cwd}`);
  const args = ["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--prefix", cwd, ...flags];
  execFileSync("npm", args, { cwd, stdio: ["ignore", 2, 2] });
}

/** Runs `make` unless the file `stamp` says that it has run for the same `inputs`. */
async function unlessMade(stamp, inputs, make) {
  const digest = createHash("sha256").update(inputs).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  await make();
  writeFileSync(stamp, digest);
}

/** Whether npm has installed the locked version of each package that the folder's code runs with. */
function isInstalled(folder) {
  const [lock, record] = [join(folder, "package-lock.json"), join(folder, "node_modules", ".package-lock.json")];
  if (!existsSync(record)) return false;
  const [locked, installed] = [lock, record].map((file) => JSON.parse(readFileSync(file, "utf8")).packages);
  return Object.entries(locked).every(
    ([path, { version, dev, optional, devOptional }]) =>
      path === "" || dev || optional || devOptional || installed[path]?.version === version,
  );
}

async function bundle() {
  const { build } = await import("esbuild");
  rmSync(join(SERVER, "dist"), { recursive: true, force: true });
  const common = { absWorkingDir: SERVER, bundle: true, format: "esm", logLevel: "warning" };
  const entryPoints = { main: "src/main.ts", bench: "bench/load.ts" };
  // With its packages bundled too, the server starts in a third of the time. Some of them still call require.
  const banner = { js: 'const require = (await import("node:module")).createRequire(import.meta.url);' };
  const program = { platform: "node", external: ["libsql"], splitting: true, banner };
  await build({ ...common, ...program, entryPoints, outdir: "dist" });
  const pages = ["web/app.tsx", "web/style.css", "web/index.html", "web/icon.svg"];
  const loader = { ".html": "copy", ".svg": "copy" };
  await build({ ...common, entryPoints: pages, outdir: "dist/web", minify: true, loader });
}

export async function prepare() {
  if (!isInstalled(SOLVER)) install(SOLVER);
  if (!isInstalled(SERVER)) install(SERVER, "--omit=dev");
  const sources = ["src", "web", "bench", "test/support"].flatMap((folder) =>
    readdirSync(join(SERVER, folder), { recursive: true }).map((name) => join(SERVER, folder, name)),
  );
  const ages = [LOCK, fileURLToPath(import.meta.url), ...sources].map((path) => `${path} ${statSync(path).mtimeMs}`);
  await unlessMade(join(SERVER, "dist", "stamp"), ages.join("\n"), bundle);
}
