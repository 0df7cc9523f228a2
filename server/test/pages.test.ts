/** Drives the pages in Chromium: the one that `CHROMIUM` names, or else that on the path. */
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { AWKWARD_NAME, randomGraph } from "./support/models.js";
import { PASSWORD, Server, sample } from "./support/server.js";

let browser: Browser;

beforeAll(async () => {
  const executablePath = process.env.CHROMIUM ?? `${execSync("command -v chromium")}`.trim();
  // The browser looks up no name, and so reaches nothing but the test's server.
  const args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  browser = await chromium.launch({ executablePath, args });
});
afterAll(() => browser?.close());

async function started(settings: object = {}): Promise<Server> {
  const server = new Server(settings);
  onTestFinished(() => server.remove());
  return server.start();
}

/** A browser profile of its own. The test fails if a script throws, an alert opens or the content policy is broken. */
async function visit(url: string): Promise<Page> {
  const context = await browser.newContext();
  const faults: string[] = [];
  context.setDefaultTimeout(60_000);
  context.on("weberror", (error) => faults.push(`${error.error()}`));
  context.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  context.on("dialog", (dialog) => {
    if (dialog.type() !== "confirm") faults.push(dialog.message());
    dialog.accept();
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

const asOwner = (server: Server, hash = "") => visit(`${server.address}/?token=${server.owner.token}${hash}`);
const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const open = (page: Page, name: string) => page.getByRole("link", { name, exact: true }).click();
const sees = (page: Page, text: string | RegExp) => page.getByText(text).first().waitFor();

async function drop(page: Page, name: string, bytes: Buffer): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, `${bytes}`],
  );
  await sees(page, /No tasks yet|Created/);
  await page.getByText("Drop a model here").dispatchEvent("drop", { dataTransfer });
}

async function download(page: Page, click: Promise<void>): Promise<string> {
  const [saved] = await Promise.all([page.waitForEvent("download"), click]);
  return readFileSync(await saved.path(), "latin1");
}

test("a file is dropped, solved, downloaded and published", async () => {
  const server = await started();
  const page = await asOwner(server);
  await drop(page, `${AWKWARD_NAME}.rudy`, sample("g05_60.rudy"));
  expect(page.url()).not.toContain("token");
  await sees(page, "Max-Cut graph, 60 vertices, 885 edges, maximise");
  await page.getByLabel("Write and verify a proof").check();
  await press(page, "Start");
  await sees(page, "Proof verified: the maximum is 535");
  expect(await page.getByRole("heading", { level: 1 }).textContent()).toBe(`${AWKWARD_NAME}.rudy`);
  expect((await page.locator("dd").allTextContents()).slice(0, 3)).toEqual(["535", "535", "0%"]);

  expect(await download(page, press(page, "Solution"))).toContain("# Objective value = 535");
  const proof = await download(page, press(page, "Proof"));
  const [report] = await Promise.all([page.context().waitForEvent("page"), press(page, "Report")]);
  await report.locator("canvas").first().waitFor();
  expect(await report.evaluate(() => origin)).toBe("null");
  await report.close();

  await Promise.all([
    page.waitForResponse((answer) => answer.request().method() === "PATCH"),
    page.getByLabel("Published").check(),
  ]);
  const visitor = await visit(server.address);
  await sees(visitor, "A token is needed");
  await open(visitor, "Public results");
  const row = visitor.getByRole("row", { name: "✓ verified" });
  expect(await row.textContent()).toContain(AWKWARD_NAME);
  expect(await download(visitor, open(visitor, "proof"))).toBe(proof);
  await open(visitor, "API");
  await sees(visitor, "POST /api/tasks/{id}/continue");
});

test("a task is watched live across a restart, then cancelled, continued and deleted", async () => {
  const server = await started();
  const task = await server.owner.submit(
    await server.owner.upload("endless.rudy", randomGraph(150)),
    { cuts: false },
    { start: false },
  );
  const page = await asOwner(server, `#/tasks/${task.id}`);
  await press(page, "Start now");
  const nodes = page.locator("dd").nth(3);
  await nodes.filter({ hasText: /[1-9]/ }).waitFor();
  await page.locator(".chart canvas").waitFor();

  await server.stop("SIGKILL");
  await page.getByRole("alert").waitFor();
  const before = await nodes.textContent();
  await server.start();
  await nodes.filter({ hasNotText: new RegExp(`^${before}$`) }).waitFor();

  await press(page, "Cancel");
  await sees(page, "Continue from the checkpoint");
  await page.getByLabel("Time limit").fill("1");
  await press(page, "Continue");
  await sees(page, /^time limit$/);
  await press(page, "Delete");
  await sees(page, "No tasks yet");
});

test("a bad file says what is wrong, and an ambiguous one asks", async () => {
  const page = await asOwner(await started());
  await drop(page, "bad.rudy", Buffer.from("3 2\n1 2 1\n2 3 x\n"));
  expect(await page.getByRole("alert").textContent()).toMatch(/bad\.rudy.*3.*"x"/);
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "a.txt", mimeType: "text/plain", buffer: Buffer.from("2 2\n1 1 4\n1 2 -3\n") });
  await press(page, "ising");
  await sees(page, "Format ising");
  await page.getByText("Read a copy another way").click();
  await page.getByLabel("Format").fill("biqmac");
  await press(page, "Read again");
  await sees(page, "Format biqmac");
  await page.getByLabel("Method").selectOption("heuristic");
  await page.getByLabel("Time limit").fill("0.5");
  await press(page, "Start");
  await sees(page, /^(feasible|optimal)$/);
});

test("a user registers, is approved, makes a token, signs out and gets a new password", async () => {
  const server = await started({ accounts: true, registration: "approval" });
  const page = await visit(server.address);
  const enter = async (password: string, button: string) => {
    await page.getByLabel("Email").fill("user@example.org");
    await page.getByLabel("Password").fill(password);
    await press(page, button);
  };
  await press(page, "Create an account");
  await page.getByLabel("Name").fill(AWKWARD_NAME);
  await enter(PASSWORD, "Register");
  await sees(page, "waits for an admin's approval");

  const admin = await asOwner(server, "#/users");
  await sees(admin, AWKWARD_NAME);
  await admin.getByLabel("Role").selectOption("member");
  await admin.getByLabel("Cores").fill("7");
  await press(admin, "Reset link");
  const link = await admin.getByText(/^http.*#\/reset\//).textContent();

  await page.reload();
  await open(page, "Account");
  await sees(page, "of 7");
  await page.getByLabel("The token's name").fill("script");
  await press(page, "Make a token");
  const token = await page.getByText(/^bqs_/).textContent();
  await press(page, "Sign out");
  await page.goto(`${server.address}/?token=${token}`);
  await enter("not the password", "Sign in");
  await sees(page, "Invalid email or password");

  await page.goto(`${link}`);
  await sees(page, "A new password");
  await page.getByLabel("Password").fill(`new ${PASSWORD}`);
  await press(page, "Set the password");
  await enter(`new ${PASSWORD}`, "Sign in");
  await sees(page, "No tasks yet");
  expect(await page.context().cookies()).toEqual([]);
});
