import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { json } from "../support/cli.js";

const folder = mkdtempSync(join(tmpdir(), "cotensor-"));
afterAll(() => rmSync(folder, { recursive: true }));

const warningsOf = async (command: string, text: string, flags: string) => {
  const { error, warnings = [] } = await json(
    command,
    text,
    ...flags.split(" ").map((flag) => flag.replace("FILE", join(folder, "a.svg"))),
  );
  expect(error).toBeUndefined();
  return warnings;
};

it.each([
  ["expand", "1/(1 - x)", "--plot FILE --window x=-3..3"],
  ["expand", "1/(1 - x)", "--on x=-0.1..0.1 --plot FILE --window x=0..3"],
  ["expand", "1/(1 - x*y)", "--plot FILE --window x=0..2,y=0..2"],
  ["solve", "y' = 1 + y^2; y(0) = 0", "--order 15 --plot FILE --window t=0..3"],
])("a picture warns of divergence: %s %s %s", async (...args) => {
  expect(await warningsOf(...args)).toEqual([expect.stringContaining("diverge")]);
});

it.each([
  ["expand", "sin(x)", "--order 5 --on x=-10..10"],
  ["expand", "exp(-x)", "--order 6 --on x=0..10"],
  ["expand", "x^10", "--order 6 --on x=-1..1"],
  ["expand", "sin(x*y)", "--order 4 --on x=0..3,y=0..3"],
  ["solve", "y'' = -y; y(0) = 1; y'(0) = 0", "--order 4 --on t=0..6"],
  ["approx", "sin(30*x)", "--degree 4 --on x=-1..1"],
  ["approx", "sin(x)/1000", "--tolerance 0.01 --on x=0..3"],
  ["spectral", "y'' = -900*y; y(0) = 1; y'(0) = 0", "--degree 5 --on x=0..1"],
])("a bound above the function is told: %s %s %s", async (...args) => {
  expect(await warningsOf(...args)).toEqual([expect.stringContaining("the bound")]);
});

it.each([
  ["expand", "log(1 + x)", "--plot FILE"],
  ["expand", "1/(1 - x)", "--plot FILE --window x=-0.9..0.9"],
  ["expand", "sin(x)", "--order 9 --plot FILE --window x=-8..8"],
  ["expand", "(0.1 + x)^6", "--on x=-1..1 --plot FILE --window x=-9..9"],
  ["expand", "sin(x)", "--order 3 --on x=-1..1"],
  ["expand", "exp(x)", "--order 1 --on x=-1..1"],
  ["expand", "x*(1 - x)*y*(1 - y)*exp(x/9)", "--order 5 --on x=0..1,y=0..1"],
  ["expand", "x - x", "--on x=-1..1"],
  ["expand", "sin(x)^2 + cos(x)^2 - 1", "--on x=-1..1"],
  ["expand", "sin(x)^2 + cos(x)^2 - 1", "--order 2 --on x=-3..3"],
  ["expand", "exp(log(1 + x)) - 1 - x", "--on x=-0.5..0.5"],
  ["approx", "sin(x)^2 + cos(x)^2 - 1", "--degree 4 --on x=-3..3"],
  ["approx", "sin(x)^2 + cos(x)^2 - 1", "--tolerance 1e-6 --on x=-3..3"],
  ["approx", "exp(-100*x^2)", "--tolerance 0.01 --on x=-1..1"],
  ["approx", "abs(x)", "--degree 2 --on x=-1..1"],
  ["solve", "y' = y; y(0) = 0", "--on t=0..1"],
  ["spectral", "y'' = y; y(0) = 0; y(1) = 0", "--degree 3 --on x=0..1"],
  ["spectral", "y'' = y - 1; y(0) = 1; y(1) = 1", "--tolerance 1e-4 --derivatives 2 --on x=0..1"],
])("no warning: %s %s %s", async (...args) => {
  expect(await warningsOf(...args)).toEqual([]);
});
