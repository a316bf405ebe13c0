/** The playground in headless Chromium, built as static files and served on loopback from a sub-path. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { type PreviewServer, build, createServer, preview } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { GALLERY } from "../../examples/playground/gallery.js";
import { type Problem, toFragment } from "../../examples/playground/problem.js";
import { launch } from "./chromium.js";

const scratch = mkdtempSync(join(tmpdir(), "cotensor-playground-"));
const config = {
  configFile: "examples/playground/vite.config.ts",
  logLevel: "error" as const,
  cacheDir: join(scratch, "cache"),
  build: { outDir: join(scratch, "site") },
};
const loopback = { host: "127.0.0.1", port: 0 };

let browser: Browser, server: PreviewServer, page: Page, home: string, complaints: string[], workers: number;

beforeAll(async () => {
  await build(config);
  server = await preview({ ...config, base: "/some/sub-path/", preview: loopback });
  home = server.resolvedUrls!.local[0];
  browser = await launch();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
  rmSync(scratch, { recursive: true });
});

beforeEach(async () => {
  page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  [complaints, workers] = [[], 0];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("response", (response) => response.status() >= 400 && complaints.push(response.url()));
  page.on(
    "request",
    (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && complaints.push(request.url()),
  );
  page.on("worker", () => workers++);
});

afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

const settled = () => page.waitForSelector('#results[aria-busy="false"]');
const textOf = async (selector: string) => (await page.textContent(selector))!;
const open = async (problem: Partial<Problem>) => {
  await page.goto(home + toFragment({ text: "", box: "", order: 5, view: "graph", exact: true, ...problem }));
  await settled();
};
const type = async (selector: string, value: string) => {
  await page.fill(selector, value);
  await settled();
};
const denominators = () => page.locator("#series mfrac > :last-child").allTextContents();

describe("the playground", () => {
  it("typesets the series, draws it, and proves a bound that holds and is tight", async () => {
    await open({ text: "y' = y; y(0) = 1", box: "t=-1..1", order: 5 });
    expect(await denominators()).toEqual(["2", "6", "24", "120"]);
    expect(await textOf("#picture > svg")).toContain("certified tube");
    const [bound, error] = [Number(await textOf("#bound strong")), Math.E - 163 / 60];
    expect(bound).toBeGreaterThanOrEqual(error);
    expect(bound).toBeLessThan(2 * error);
  });

  it("shows each example of its gallery with no failure", async () => {
    await open({});
    for (const [name, { box }] of Object.entries(GALLERY)) {
      await page.getByRole("button", { name, exact: true }).click();
      await settled();
      expect(await page.locator(".failed, .temml-error").allTextContents(), name).toEqual([]);
      expect(await page.locator("#series math").count(), name).toBeGreaterThan(0);
      expect(await page.locator("#picture > svg").count(), name).toBe(1);
      expect(await page.locator("#bound strong").count(), name).toBe(box === "" ? 0 : 1);
    }
  });

  it("continues the series when the slider rises, and has it already when it falls", async () => {
    await open({ text: "y' = 1 + y^2; y(0) = 0", order: 20 });
    await type("#slider", "40");
    expect(await textOf("#status")).toContain("continued from order 20");
    expect(await textOf("#picture")).toContain("order 40");
    await type("#slider", "7");
    expect(await textOf("#status")).toContain("already computed");
    expect(await denominators()).toEqual(["3", "15", "315"]);
    expect(workers).toBe(1);
  });

  it("drops a long computation at the next edit, and keeps what it had forced", async () => {
    await open({ text: "exp(sin(x))" });
    await page.fill("#order", "100000");
    await expect.poll(() => textOf("#status")).toMatch(/Order \d\d+ of 100000/);
    await type("#order", "6");
    expect(await textOf("#status")).toContain("already computed");
  });

  it("replaces a worker that is deep in one step", async () => {
    await open({ text: "exp(sin(x)*cos(y)*atan(z))*cos(x*y + z)", order: 2, exact: false });
    await page.fill("#box", "x=-0.5..0.5,y=-0.5..0.5,z=-0.5..0.5");
    await page.selectOption("#view", "orders");
    await page.fill("#order", "60");
    await expect.poll(() => textOf("#status")).toMatch(/Proving|Drawing/);
    await page.evaluate((hash) => void (location.hash = hash), "#text=1/(1-x/7)&order=2");
    await expect.poll(denominators).toEqual(["7", "49"]);
    expect(workers).toBeGreaterThan(1);
  });

  it("gives a link that restores the problem", async () => {
    await open({});
    await type("#text", "θ'' = -θ + 1/2  # 100% & more\nθ(0) = 0; θ'(0) = 1");
    await type("#box", "t=0..1");
    await page.click("#share");
    const [link, shown] = [page.url(), await textOf("#series")];
    await page.goto("about:blank");
    await page.goto(link);
    await settled();
    expect(await page.inputValue("#text")).toContain("100% & more\n");
    expect(await textOf("#series")).toBe(shown);
    expect(await textOf("#bound")).toContain("Proved");
  });

  it("shows a mistake as text with its caret, and leaves no earlier bound standing", async () => {
    await open({ text: "sin(x)", box: "x=0..1" });
    await type("#text", "sin(x) + <img src=x>");
    expect(await textOf("#series.failed")).toMatch(/<img src=x>\n *\^/);
    expect(await page.locator("#results img").count()).toBe(0);
    expect([await textOf("#bound"), await textOf("#picture")]).toEqual(["", ""]);
  });

  it("keeps the series and the picture where there is no proof", async () => {
    await open({ text: "1/(1 - x)", box: "x=-2..2" });
    expect(await textOf("#bound.failed")).toContain("no bound was proved");
    expect(await textOf("#picture")).toContain("no bound on the error is proved");
  });

  it("leaves fractions for binary64 or intervals where it must", async () => {
    await open({ text: "exp(1 + x)" });
    expect(await textOf("#status")).toContain("binary64");
    await type("#text", "y' = y; y(0) = [1, 2]");
    expect(await textOf("#status")).toContain("intervals");
  });

  it("saves its picture", async () => {
    await open({ text: "cos(x)" });
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
    expect(readFileSync(await download.path(), "utf8")).toMatch(/^<svg .*<title>cos\(x\)<\/title>/s);
  });

  it("also runs from the development server", async () => {
    const dev = await (await createServer({ ...config, server: { ...loopback, watch: null } })).listen();
    try {
      await page.goto(dev.resolvedUrls!.local[0]);
      await settled();
      expect(await textOf("#bound")).toContain("Proved");
    } finally {
      await page.goto("about:blank");
      await dev.close();
    }
  });
});
