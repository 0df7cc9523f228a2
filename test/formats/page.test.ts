import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { optimum } from "./support.js";

test("the examples of docs/formats.md read as the page says", async () => {
  const page = readFileSync(new URL("../../docs/formats.md", import.meta.url), "utf8");
  const [, ...examples] = Array.from(page.matchAll(/```\w+\n([^`]*)```/g), ([, text]) => text);
  expect(await Promise.all(examples.map((text) => optimum(text)))).toEqual(["5.5", "5", "-3.5", "-3", "-3"]);
});
