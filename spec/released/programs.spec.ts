/**
 * What was written against release 0.1.0 keeps working. `programs/` holds that release's examples, the programs of its
 * manual and a user's own algebra. `surface.json` lists its exports with their members, and its commands with their
 * flags. Both are frozen: a failure here is mended in `src`.
 */
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { cotensor } from "../support/cli.js";

const surface = JSON.parse(readFileSync("spec/released/surface.json", "utf8"));
const { exports: entries } = JSON.parse(readFileSync("package.json", "utf8"));
const typesOf = (entry: string) => resolve(entries[entry.replace("cotensor", ".")].types);

// The compiled programs stay inside the project, where "cotensor" is the built package.
const [sources, compiled] = [resolve("spec/released/programs"), resolve("spec/released/.snippets")];
mkdirSync(compiled, { recursive: true });
afterAll(() => rmSync(compiled, { recursive: true }));

const files = readdirSync(sources);
const program = ts.createProgram(
  [...files.map((file) => resolve(sources, file)), ...Object.keys(surface.exports).map(typesOf)],
  {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: ["node"],
    rootDir: sources,
    outDir: compiled,
  },
);
const checker = program.getTypeChecker();

it("the release's programs compile against today's types", () => {
  const errors = ts.getPreEmitDiagnostics(program);
  expect(errors.map((e) => `${e.file?.fileName}: ${ts.flattenDiagnosticMessageText(e.messageText, "\n")}`)).toEqual([]);
});

it("the release's programs run on the built package", async () => {
  program.emit();
  const script = `for (const file of process.argv.slice(1)) { await import(file); console.log("ran", file); }`;
  const paths = files.map((file) => `./${file.replace(/ts$/, "js")}`);
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script, ...paths], {
    cwd: compiled,
  });
  expect(stdout.match(/^ran .*/gm)).toEqual(paths.map((path) => `ran ${path}`));
  expect(stdout).not.toMatch(/NaN|\bundefined\b|\[object/);
});

/** The public members of an export, as a type and as a value. */
const membersOf = (exported: ts.Symbol) => {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const isHidden = (d: ts.Declaration) =>
    ts.getCombinedModifierFlags(d) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  return [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)]
    .flatMap((type) => checker.getPropertiesOfType(type))
    .filter(({ declarations = [] }) => !declarations.some(isHidden))
    .map(({ name }) => name);
};

it.each(Object.entries<Record<string, string>>(surface.exports))(
  "%s has every export and member",
  (entry, released) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(typesOf(entry))!)!;
    const today = new Map(checker.getExportsOfModule(module).map((symbol) => [symbol.name, membersOf(symbol)]));
    const gone = Object.entries(released).flatMap(([name, members]) =>
      today.has(name)
        ? (members.match(/\S+/g) ?? []).filter((m) => !today.get(name)!.includes(m)).map((m) => `${name}.${m}`)
        : [name],
    );
    expect(gone).toEqual([]);
  },
);

it.each(Object.entries<string>(surface.commands))("the command %s has every flag", async (command, flags) => {
  const { out } = await cotensor(command, "--help");
  const today = [...out.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) => flag);
  expect(today).toEqual(expect.arrayContaining(flags.split(" ")));
});
