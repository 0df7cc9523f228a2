/**
 * Builds the addon by calling the C++ compiler directly, so that users need neither Python, make nor a download of
 * Node's headers. Each file in `src/simd` is compiled once for every instruction set of the processor family.
 */
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { BUILD_FOLDER, PACKAGE_FOLDER } from "./paths.js";
import { SetupError } from "./setup-error.js";

const SOURCES = join(PACKAGE_FOLDER, "native", "src");
const AVX2 = ["-mavx2", "-mfma", "-mbmi", "-mbmi2", "-mpopcnt"];
const AVX512 = [...AVX2, "-mavx512f", "-mavx512vl", "-mavx512bw", "-mavx512dq", "-mprefer-vector-width=512"];
const INSTRUCTION_SETS = process.arch === "x64" ? { baseline: [], avx2: AVX2, avx512: AVX512 } : { baseline: [] };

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

export const LINK_FLAGS: readonly string[] =
  process.platform === "darwin" ? ["-shared", "-undefined", "dynamic_lookup"] : ["-shared", "-ldl"];

/** Runs a compiler. The output appears whole or not at all, since several processes may build at once. */
export async function compile(compiler: string, args: readonly string[], output: string): Promise<void> {
  const partial = `${output}.${process.pid}`;
  mkdirSync(dirname(output), { recursive: true });
  try {
    const { stderr } = await promisify(execFile)(compiler, [...args, "-o", partial], { maxBuffer: 1 << 26 });
    process.stderr.write(stderr);
  } catch (error) {
    const { code, stderr } = error as { code?: unknown; stderr?: string };
    throw new SetupError(
      code === "ENOENT" ? `no compiler named ${compiler} was found` : `${compiler} failed:\n${stderr}`,
    );
  }
  renameSync(partial, output);
}

export async function buildAddon(): Promise<void> {
  const compiler = process.env.CXX || "c++";
  const all = units();
  const queue = all.filter(isStale);
  const addon = join(BUILD_FOLDER, "biqsolve.node");
  if (queue.length === 0 && existsSync(addon)) return;
  const drain = async (): Promise<void> => {
    for (let unit = queue.pop(); unit; unit = queue.pop()) {
      const { source, object, flags } = unit;
      await compile(compiler, [...compilerFlags(), ...flags, "-MMD", "-MF", `${object}.d`, "-c", source], object);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, drain));
  await compile(compiler, [...compilerFlags(), ...all.map(({ object }) => object), ...LINK_FLAGS], addon);
}

function units(): Unit[] {
  const inFolder = (folder: string, tag: string, flags: readonly string[]): Unit[] =>
    readdirSync(join(SOURCES, folder))
      .filter((name) => name.endsWith(".cc"))
      .map((name) => ({ source: join(SOURCES, folder, name), object: join(BUILD_FOLDER, tag, `${name}.o`), flags }));
  return [
    ...inFolder(".", "plain", ["-O2", "-ffp-contract=off"]),
    ...inFolder("bindings", "bindings", ["-O1"]),
    ...Object.entries(INSTRUCTION_SETS).flatMap(([name, flags]) =>
      inFolder("simd", name, ["-O3", "-ffp-contract=fast", `-DISA=${name}`, ...flags]),
    ),
  ];
}

function isStale({ object }: Unit): boolean {
  if (!existsSync(object) || !existsSync(`${object}.d`)) return true;
  const built = statSync(object).mtimeMs;
  const inputs =
    readFileSync(`${object}.d`, "utf8")
      .replace(/^.*?: /, "")
      .match(/(?:\\ |[^\s\\])+/g) ?? [];
  return inputs.some(
    (input) => (statSync(input.replaceAll("\\ ", " "), { throwIfNoEntry: false })?.mtimeMs ?? Infinity) > built,
  );
}
