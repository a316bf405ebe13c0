import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeEach, describe, expect, it } from "vitest";
import { cotensor } from "../support/cli.js";
import { expectWellFormed, wordsOf } from "./reading.js";

const folder = mkdtempSync(join(tmpdir(), "cotensor-plot-"));
const file = join(folder, "picture.svg");
beforeEach(() => rmSync(file, { force: true }));
afterAll(() => rmSync(folder, { recursive: true }));

const SPRING = "y''=-y;y(0)=1;y'(0)=0";

describe("--plot", () => {
  it.each([
    ["expand sin(x)", "", "error, sampled"],
    ["expand log(x) --at x=1 --on x=0.5..1.5 --json", "--window x=0..2", "certified tube"],
    ["expand x*y*exp(z) --on x=0..1,y=0..1,z=0..1", "--window x=0..1,y=0..1,z=1..1", "At z = 1."],
    ["expand exp(x+y+z) --on x=0..1,y=0..1,z=0..1 --order 3", "--view orders", "proved bound"],
    [`solve ${SPRING} --on t=0..0.5 --tolerance 1e-3 --method fixpoint`, "--view orders", "proved bound"],
    ["solve u_t=u_xx;u(x,0)=sin(x)", "--view surface", "u_t=u_xx; u(x,0)=sin(x)"],
    ["solve x'=y;y'=-x;x(0)=0;y(0)=1 --domain rational", "--show y", "order 6"],
    ["approx exp(x) --on x=0..1 --degree 4", "", "function − polynomial"],
    ["approx exp(x) --on x=0..1 --degree 4 --emit c", "--window x=-1..2", "proved bound"],
    [`spectral ${SPRING} --on t=0..1 --degree 8 --derivatives 1`, "", "coefficients of y'"],
    ["integral x^2 --on x=0..3", "", "The integral of x^2"],
    ["range x*y --on x=0..1,y=-1..1", "", "The range of x*y"],
    ["roots x^2-2 --on x=0..2", "", "1 root is isolated"],
    [`flow ${SPRING} --to 3`, "--view phase --show y',y", "trajectory"],
    [`flow ${SPRING} --to 3 --certify --json`, "", "width at one time"],
    ["hardcases exp --format binary16 --from 1 --to 2 --run 8 --threads 1", "", "cases of exp"],
  ])("saves the picture of %s %s, and prints what it would without", async (command, flags, words) => {
    const plain = await cotensor(...command.split(" "));
    expect(plain).toMatchObject({ status: 0, err: "" });
    expect(await cotensor(...`${command} ${flags}`.trim().split(" "), "--plot", file)).toEqual(plain);
    const svg = readFileSync(file, "utf8");
    expectWellFormed(svg);
    expect(wordsOf(svg)).toContain(words);
  });

  // Were the work begun, each would end in another error, or not for hours.
  it.each([
    ["expand exp(x*y*z) --order 100000", /one or two variables/],
    ["expand exp(i*x) --domain complex --order 1000000", /complex/],
    ["expand log(x) --view surface --order 1000000 --at x=1", /two variables/],
    ["solve y'=y;y(0)=1 --order 1000000 --show z", /no z/],
    ["expand 1/(1-x) --on x=0..2 --window t=0..1", /the box has t/],
    ["approx 1/(x*y*z) --on x=0..1,y=0..1,z=0..1 --degree 9", /one or two variables/],
    ["range 1/(x*y*z) --on x=0..1,y=0..1,z=0..1", /one or two variables/],
    ["roots x --on x=1..1", /single point/],
    [`spectral ${SPRING} --on t=0..1 --check 1`, /--check/],
    [`flow ${SPRING} --to 1e15 --show z`, /no z/],
    ["flow y'=y^2;y(0)=1 --to 2 --view phase", /two names/],
    [`flow ${SPRING} --to 1 --map 2`, /--map/],
  ])("refuses %s before the work", async (command, message) => {
    const { status, out, err } = await cotensor(...command.split(" "), "--plot", file);
    expect([status, out, existsSync(file)]).toEqual([2, "", false]);
    expect(err).toMatch(message);
  });

  it.each([folder, join(folder, "missing", "a.svg"), join(folder, "a.png")])("refuses to write %#", async (path) => {
    const { status, err } = await cotensor("integral", "1/x", "--on", "x=-1..1", "--plot", path);
    expect([status, err]).toEqual([2, expect.stringContaining(`cannot write ${path}`)]);
  });

  it("keeps the result if the drawing fails after all", async () => {
    const { status, out, err } = await cotensor("expand", "x", "--at", "x=1e20", "--order", "1", "--plot", file);
    expect(status).toBe(2);
    expect(out + err).toMatch(/too narrow/);
    expect(out + err).toContain("f(x) = 100000000000000000000 + (x - ");
  });

  it("is needed by the flags that go with it", async () => {
    expect((await cotensor("expand", "x", "--view", "orders")).err).toMatch(/needs --plot/);
  });

  it("alone loads the drawing code", () => {
    const hook = `export const load = (url, c, next) => { if (/dist.plot.|d3-/.test(url)) throw "loaded"; return next(url, c); }`;
    const register = `import { register } from "node:module"; register("data:text/javascript," + ${JSON.stringify(encodeURIComponent(hook))});`;
    const node = [
      "--import",
      `data:text/javascript,${encodeURIComponent(register)}`,
      "dist/cli/main.js",
      "expand",
      "x",
    ];
    const run = (...flags: string[]) => execFileSync(process.execPath, [...node, ...flags], { stdio: "pipe" });
    expect(String(run())).toContain("f(x) = x");
    expect(() => run("--plot", file)).toThrow(/loaded/);
  });
});
