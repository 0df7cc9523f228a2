import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { MAX_BYTES, readText } from "../../src/formats/parsing/text.js";
import { readModelFile } from "../../src/formats/read.js";
import { saveFile } from "../../src/formats/save.js";
import { scratch } from "../support/command.js";
import { GRAPH } from "./samples.js";
import { messageOf, optimumOf } from "./support.js";

const root = scratch();

function fileWith(bytes, name = "input") {
  const path = join(fs.mkdtempSync(join(root, "case-")), name);
  fs.writeFileSync(path, bytes);
  return path;
}

describe("reading", () => {
  const text = "# größe 𝛑\n2 1\n";
  const utf16 = (s) => Buffer.from(s, "utf16le");
  const utf32 = (s) => Buffer.from(Uint32Array.from([...s], (c) => c.codePointAt(0)).buffer);

  test.each([
    ["UTF-8", (s) => Buffer.from(s)],
    ["UTF-16LE", utf16],
    ["UTF-16BE", (s) => utf16(s).swap16()],
    ["UTF-32LE", utf32],
    ["UTF-32BE", (s) => utf32(s).swap32()],
    ["gzipped UTF-16", (s) => gzipSync(utf16(s))],
  ])("%s, with a mark or without", async (_, encode) => {
    for (const mark of ["", "\ufeff"])
      expect(await readText(fileWith(encode(mark + text.replaceAll("\n", "\r\n"))))).toBe(text);
  });

  test("a legacy code page is read as Latin-1, with a notice", async () => {
    const notices = [];
    const path = fileWith(Buffer.from("# größe\x85 1\n", "latin1"));
    expect(await readText(path, (notice) => notices.push(notice))).toBe("# größe… 1\n");
    expect(notices).toEqual([expect.stringContaining("not UTF-8")]);
  });

  test("a gzipped file is detected by the name under its .gz", async () => {
    expect((await readModelFile(fileWith(gzipSync(GRAPH), "a.sparse.gz"))).format).toBe("biqmac");
  });

  test("what is not a readable text is refused with the cause", async () => {
    const cause = (path) => messageOf(readText(path));
    expect(await cause(join(root, "missing"))).toContain("missing: cannot read it: no such file");
    expect(await cause(root)).toContain("it is a folder");
    expect(await cause(fileWith("PK\x03\x04..."))).toContain("save the sheet as CSV");
    expect(await cause(fileWith("ab\0cd"))).toContain("not text");
    expect(await cause(fileWith(utf16(text).subarray(0, 7)))).toContain("UTF-16 that is damaged");
    expect(await cause(fileWith(gzipSync(GRAPH).subarray(0, 20)))).toContain("gzip data is damaged or cut short");
  });

  test("the limit on size holds for a file, and for what it unpacks to", async () => {
    const path = fileWith("");
    fs.truncateSync(path, MAX_BYTES + 1);
    expect(await messageOf(readText(path))).toContain("more than the limit of 500 MB");
    const member = gzipSync(Buffer.alloc(2 ** 20, " "));
    expect(await messageOf(readText(fileWith(Buffer.concat(new Array(501).fill(member)))))).toContain(
      "more than the limit",
    );
  });

  test("standard input and output carry a gzipped file in and text out", () => {
    const module = (name) => JSON.stringify(new URL(`../../dist/src/formats/${name}.js`, import.meta.url));
    const script = `import { readText } from ${module("parsing/text")}; import { saveFile } from ${module("save")};
      await saveFile("-", [await readText("-")]);`;
    const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
      input: gzipSync(GRAPH),
    });
    expect([String(stdout), String(stderr)]).toEqual([GRAPH, ""]);
  });
});

describe("saving", () => {
  test.each(["out", "out.gz"])("%s is written whole, or left as it was", async (name) => {
    const path = fileWith("precious", name);
    function* failing() {
      yield "x".repeat(200_000);
      throw new Error("stopped");
    }
    await expect(saveFile(path, failing())).rejects.toThrow("stopped");
    expect([fs.readFileSync(path, "utf8"), fs.readdirSync(join(path, ".."))]).toEqual(["precious", [name]]);
    await saveFile(path, ["# ", "long ".repeat(50_000), "\n", GRAPH]);
    expect(optimumOf((await readModelFile(path)).model)).toBe("5.5");
    if (name.endsWith(".gz")) expect(String(gunzipSync(fs.readFileSync(path)))).toContain(GRAPH);
  });

  test("a link stays a link, and a file keeps its permissions", async () => {
    const path = fileWith("old");
    fs.chmodSync(path, 0o600);
    fs.symlinkSync(path, `${path}-link`);
    await saveFile(`${path}-link`, ["new"]);
    expect([fs.readFileSync(path, "utf8"), fs.statSync(path).mode & 0o777]).toEqual(["new", 0o600]);
  });

  test("a place that cannot be written is an OutputError", async () => {
    await expect(saveFile(join(root, "no", "out"), ["a"])).rejects.toThrow(/cannot write .*: no such file or folder/);
    await expect(saveFile(root, ["a"])).rejects.toMatchObject({
      name: "OutputError",
      message: expect.stringContaining("it is a folder"),
    });
  });
});
