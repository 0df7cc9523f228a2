/**
 * Builds the addon by calling the C++ compiler directly, so that users need neither Python, make nor a download of
 * Node's headers. Each file in `src/simd` is compiled once for every instruction set of the processor family.
 */
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { withBuildLock } from "./build-lock.js";
import { ADDON, BUILD_FOLDER, PACKAGE_FOLDER } from "./paths.js";
import { SetupError } from "./setup-error.js";

const SOURCES = join(PACKAGE_FOLDER, "native", "src");
const AVX2 = ["-mavx2", "-mfma", "-mbmi", "-mbmi2", "-mpopcnt"];
const AVX512 = [...AVX2, "-mavx512f", "-mavx512vl", "-mavx512bw", "-mavx512dq", "-mprefer-vector-width=512"];
const INSTRUCTION_SETS: Readonly<Record<string, readonly string[]>> =
  process.arch === "x64" ? { baseline: [], avx2: AVX2, avx512: AVX512 } : { baseline: [] };
const HOW_TO_GET_ONE = "install one (Debian: apt install g++; macOS: xcode-select --install), or name it in CXX";

interface Unit {
  readonly source: string;
  readonly object: string;
  readonly flags: readonly string[];
}

/** Flags for any of our addons. `BIQSOLVE_WERROR` makes warnings errors, and `CXXFLAGS` adds the user's own. */
export function compilerFlags(): string[] {
  const folderOf = (name: string): string => dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
  return [
    ...["-std=c++20", "-fPIC", "-fvisibility=hidden", "-fno-math-errno", "-Wall", "-Wextra", "-Wno-psabi"],
    ...[
      "-DNAPI_VERSION=8",
      "-DNAPI_CPP_EXCEPTIONS",
      "-DNODE_ADDON_API_CPP_EXCEPTIONS_ALL",
      "-DNODE_ADDON_API_DISABLE_DEPRECATED",
    ],
    ...["-isystem", folderOf("node-addon-api"), "-isystem", join(folderOf("node-api-headers"), "include")],
    ...["-I", SOURCES],
    ...(process.env.BIQSOLVE_WERROR ? ["-Werror"] : []),
    ...(process.env.CXXFLAGS?.split(/\s+/).filter(Boolean) ?? []),
  ];
}

/** Flags for a file in `src/simd`, for one instruction set. */
export function simdFlags(name: string): string[] {
  return ["-O3", "-ffp-contract=fast", `-DISA=${name}`, ...INSTRUCTION_SETS[name]];
}

export const LINK_FLAGS: readonly string[] =
  process.platform === "darwin" ? ["-shared", "-undefined", "dynamic_lookup"] : ["-shared", "-ldl"];

/** Runs a compiler. The output appears whole or not at all, since several processes may build at once. */
export async function compile(compiler: string, args: readonly string[], output: string): Promise<void> {
  const partial = `${output}.${randomUUID()}`;
  mkdirSync(dirname(output), { recursive: true });
  try {
    const { stderr } = await promisify(execFile)(compiler, [...args, "-o", partial], { maxBuffer: 1 << 26 });
    process.stderr.write(stderr);
  } catch (error) {
    const { code, stderr } = error as { code?: unknown; stderr?: string };
    throw new SetupError(
      code === "ENOENT"
        ? `no compiler named ${compiler} was found; ${HOW_TO_GET_ONE}`
        : `${compiler} failed:\n${stderr}`,
    );
  }
  renameSync(partial, output);
}

/** Brings the addon up to date. `onStart` is called if that takes any work in this process. */
export function buildAddon(onStart: () => void = () => {}): Promise<void> {
  return withBuildLock(BUILD_FOLDER, async () => {
    const compiler = process.env.CXX || "c++";
    const all = units();
    const objects = all.map(({ object }) => object);
    const queue = all.filter(isStale);
    if (queue.length === 0 && isNewer(ADDON, objects)) return;
    onStart();
    const drain = async (): Promise<void> => {
      for (let unit = queue.pop(); unit; unit = queue.pop()) {
        const { source, object, flags } = unit;
        await compile(compiler, [...flags, ...compilerFlags(), "-MMD", "-MF", `${object}.d`, "-c", source], object);
      }
    };
    await Promise.all(Array.from({ length: Math.min(availableParallelism(), 16) }, drain));
    await compile(compiler, [...compilerFlags(), ...objects, ...LINK_FLAGS], ADDON);
  });
}

function units(): Unit[] {
  const inFolder = (folder: string, tag: string, flags: readonly string[]): Unit[] =>
    readdirSync(join(SOURCES, folder))
      .filter((name) => name.endsWith(".cc"))
      .map((name) => ({ source: join(SOURCES, folder, name), object: join(BUILD_FOLDER, tag, `${name}.o`), flags }));
  return [
    ...inFolder(".", "plain", ["-O2", "-ffp-contract=off"]),
    ...inFolder("bindings", "bindings", ["-O1"]),
    ...Object.keys(INSTRUCTION_SETS).flatMap((name) => inFolder("simd", name, simdFlags(name))),
  ];
}

function isStale({ object }: Unit): boolean {
  if (!existsSync(`${object}.d`)) return true;
  const rule = readFileSync(`${object}.d`, "utf8").replace(/^.*?: /, "");
  const inputs = rule.match(/(?:\\ |[^\s\\])+/g)?.map((input) => input.replaceAll("\\ ", " "));
  return !inputs || !isNewer(object, inputs);
}

function isNewer(output: string, inputs: readonly string[]): boolean {
  const timeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Number.NaN;
  return inputs.every((input) => timeOf(input) <= timeOf(output));
}
