/**
 * Runs the README and the manual. A `ts` block is a program, and a `text` block straight after it is its output. In a
 * `console` block, each `$ cotensor` line is followed by its output. `asShown` says how closely they must agree.
 */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { format } from "node:util";
import { afterAll, describe, expect, it, vi } from "vitest";
import { cotensor } from "../support/cli.js";
import { asShown } from "../support/output.js";

const pages = ["README.md", ...readdirSync("docs").flatMap((file) => (file.endsWith(".md") ? [`docs/${file}`] : []))];

// Programs are written inside the project, where its imports resolve. Files that commands save go elsewhere.
const programs = resolve("spec/docs/.snippets");
const saved = mkdtempSync(join(tmpdir(), "cotensor-docs-"));
mkdirSync(programs, { recursive: true });
afterAll(() => [programs, saved].forEach((folder) => rmSync(folder, { recursive: true })));

const expectOutput = (actual: string, shown: string) => expect(asShown(actual, shown)).toBe(shown.trimEnd());

const wordsOf = (line: string) =>
  (line.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [])
    .map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"))
    .map((word) => (/^[\w-]+\.(svg|json|jsonl|checkpoint)$/.test(word) ? join(saved, word) : word));

const runProgram = async (name: string, source: string, shown: string) => {
  const file = join(programs, `${name}.ts`);
  writeFileSync(file, source);
  let printed = "";
  const log = vi.spyOn(console, "log").mockImplementation((...args) => void (printed += `${format(...args)}\n`));
  try {
    await import(file);
  } finally {
    log.mockRestore();
  }
  expectOutput(printed, shown);
};

const runCommands = async (block: string) => {
  for (const part of block.split(/^\$ /m).slice(1)) {
    const [line, ...shown] = part.replace(/ *\\\n */g, " ").split("\n");
    const [, args] =
      /^(?:cotensor|npm start --silent --) (.*)$/.exec(line) ?? expect.fail(`not a cotensor command: ${line}`);
    const { out, err } = await cotensor(...wordsOf(args));
    expectOutput(out + err, shown.join("\n"));
  }
};

describe.each(pages)("%s", (page) => {
  const text = readFileSync(page, "utf8");
  const blocks = [...text.matchAll(/^```(\w*)\n(.*?)^```\n\s*/gms)];

  it("links only to files that exist", () => {
    const links = [...text.replace(/```.*?```|`[^`]*`/gs, "").matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
      ([, link]) => link,
    );
    const folder = resolve(page, "..");
    expect(links.filter((link) => !existsSync(resolve(folder, link)))).toEqual([]);
  });

  blocks.forEach(({ 0: whole, 1: language, 2: body, index }, k) => {
    const line = text.slice(0, index).split("\n").length;
    const next = blocks[k + 1];
    const shown = next?.[1] === "text" && next.index === index + whole.length ? next[2] : "";
    if (language === "ts")
      it(`the program at line ${line} prints what is shown`, () =>
        runProgram(`${pages.indexOf(page)}-${k}`, body, shown));
    if (language === "console") it(`the commands at line ${line} print what is shown`, () => runCommands(body));
  });
});
