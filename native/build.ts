/**
 * Builds the addon by calling the C++ compiler directly, so that users need neither Python, make nor a download of
 * Node's headers. Each `*.simd.cc` file is compiled once for every instruction set of the processor family.
 */
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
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
/**
 * Flags of GCC, Clang and Intel's compiler that change what floating-point code computes. Some also link in code that
 * flushes subnormal numbers to zero in the whole process, even when a later flag undoes the rest.
 */
const UNSAFE_MATH = new RegExp(
  `^-(${[
    "Ofast|-optimize=fast|mdaz-ftz|mpc32|mpc64",
    "(f|-)(fast-math|unsafe-math-optimizations|finite-math-only|associative-math|reciprocal-math|no-signed-zeros)",
    "fno-honor-(nans|infinities)|fapprox-func|fsingle-precision-constant|f?fp-model=(fast|aggressive).*",
  ].join("|")})$`,
);
const HOW_TO_GET_ONE = "install one (Debian: apt install g++; macOS: xcode-select --install), or name it in CXX";

/** One run of the compiler. */
interface Step {
  readonly args: readonly string[];
  readonly output: string;
}

/** Flags for any of our addons. `BIQSOLVE_WERROR` makes warnings errors, and `CXXFLAGS` adds the user's own. */
export function compilerFlags(): string[] {
  const folderOf = (name: string): string => dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
  const own = process.env.CXXFLAGS?.split(/\s+/).filter(Boolean) ?? [];
  const unsafe = own.find((flag) => UNSAFE_MATH.test(flag));
  if (unsafe) {
    throw new SetupError(`CXXFLAGS holds ${unsafe}, under which bounds could not be certified; build without it`);
  }
  return [
    ...["-std=c++20", "-fPIC", "-fvisibility=hidden", "-fno-math-errno", "-Wall", "-Wextra", "-Wno-psabi"],
    ...[
      "-DNAPI_VERSION=8",
      "-DNAPI_CPP_EXCEPTIONS",
      "-DNODE_ADDON_API_CPP_EXCEPTIONS_ALL",
      "-DNODE_ADDON_API_DISABLE_DEPRECATED",
    ],
    ...["-isystem", folderOf("node-addon-api"), "-isystem", join(folderOf("node-api-headers"), "include")],
    ...["-I", SOURCES, "-include", join(SOURCES, "core", "strict_math.h")],
    ...(process.env.BIQSOLVE_WERROR ? ["-Werror"] : []),
    ...own,
  ];
}

/** Flags for a `*.simd.cc` file, for one instruction set. */
export function simdFlags(name: string): string[] {
  return ["-O3", "-ffp-contract=fast", `-DISA=${name}`, ...INSTRUCTION_SETS[name]];
}

export const LINK_FLAGS: readonly string[] =
  process.platform === "darwin" ? ["-shared", "-undefined", "dynamic_lookup"] : ["-shared", "-ldl", "-pthread"];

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
    // An output is also stale once its command differs, as when a flag has changed or a source has gone.
    const commandOf = ({ args }: Step): string => JSON.stringify([compiler, ...args]);
    const isCurrent = (step: Step, inputs: readonly string[] | undefined): boolean =>
      inputs !== undefined && textOf(`${step.output}.command`) === commandOf(step) && isNewer(step.output, inputs);
    const run = async (step: Step): Promise<void> => {
      await compile(compiler, step.args, step.output);
      writeFileSync(`${step.output}.command`, commandOf(step));
    };

    const steps = compileSteps();
    const objects = steps.map(({ output }) => output);
    const link = { args: [...compilerFlags(), ...objects, ...LINK_FLAGS], output: ADDON };
    const queue = steps.filter((step) => !isCurrent(step, dependenciesOf(step.output)));
    if (queue.length === 0 && isCurrent(link, objects)) return;
    onStart();
    const drain = async (): Promise<void> => {
      for (let step = queue.pop(); step; step = queue.pop()) await run(step);
    };
    await Promise.all(Array.from({ length: Math.min(availableParallelism(), 16) }, drain));
    await run(link);
  });
}

/** For every source in any folder. Only these objects are linked, so those of moved files do no harm. */
function compileSteps(): Step[] {
  const common = compilerFlags();
  const sources = readdirSync(SOURCES, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".cc"));
  return sources.sort().flatMap((source) => {
    const step = (variant: string, flags: readonly string[]): Step => {
      const output = join(BUILD_FOLDER, "objects", `${source}.${variant}.o`);
      return { args: [...flags, ...common, "-MMD", "-MF", `${output}.d`, "-c", join(SOURCES, source)], output };
    };
    if (source.endsWith(".simd.cc")) return Object.keys(INSTRUCTION_SETS).map((name) => step(name, simdFlags(name)));
    return step("plain", dirname(source) === "bindings" ? ["-O1"] : ["-O2", "-ffp-contract=off"]);
  });
}

/** The files that the compiler read when it last made this object. */
function dependenciesOf(object: string): string[] | undefined {
  const rule = textOf(`${object}.d`)?.replace(/^.*?:\s/, "");
  return rule?.match(/(?:\\ |[^\s\\])+/g)?.map((input) => input.replaceAll("\\ ", " "));
}

function textOf(path: string): string | undefined {
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

function isNewer(output: string, inputs: readonly string[]): boolean {
  const timeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Number.NaN;
  return inputs.every((input) => timeOf(input) <= timeOf(output));
}
