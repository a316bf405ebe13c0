/** Installs the package as a user would, from its tarball and from git, and runs it under plain Node. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const project = resolve(import.meta.dirname, "../..");
const scratch = mkdtempSync(join(tmpdir(), "cotensor-package-"));
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();

const HEAT = `const S = space(Rational, ["x", "t"]);
console.log(String(S.fix((u) => sin(S.variables.x).add(u.diff("x", 2).integrate("t"))).coefficient([3, 2])));`;

const tryInstalled = (name, source) => {
  const user = join(scratch, name);
  mkdirSync(user);
  writeFileSync(join(user, "package.json"), "{}");
  run(user, "npm", "install", "--no-audit", "--no-fund", source);
  writeFileSync(join(user, "a.mjs"), `import { space, sin, Rational } from "cotensor";\n${HEAT}`);
  writeFileSync(join(user, "b.cjs"), `const { space, sin, Rational } = require("cotensor");\n${HEAT}`);
  writeFileSync(join(user, "c.mts"), `import { space, sin, Rational } from "cotensor";\n${HEAT}`);
  assert.equal(run(user, "node", "a.mjs"), "-1/12");
  assert.equal(run(user, "node", "b.cjs"), "-1/12");
  run(user, join(project, "node_modules/.bin/tsc"), "--noEmit", "--strict", "--module", "nodenext", "c.mts");
  assert.equal(run(user, "node_modules/.bin/cotensor", "expand", "exp(x)", "--order", "1"), "f(x) = 1 + x + O(x^2)");
  console.log(`The package works when installed from ${name}.`);
};

try {
  const tarball = join(scratch, run(project, "npm", "pack", "--silent", "--pack-destination", scratch));
  run(project, "npx", "publint", "--strict", tarball);
  run(project, "npx", "attw", "--profile", "esm-only", tarball);
  tryInstalled("tarball", tarball);
  tryInstalled("git", `git+${pathToFileURL(project)}#${run(project, "git", "rev-parse", "HEAD")}`);
} finally {
  rmSync(scratch, { recursive: true });
}
