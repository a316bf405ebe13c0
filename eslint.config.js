import js from "@eslint/js";
import tseslint from "typescript-eslint";

/** A folder of `src` imports only from the rows above its own. */
const LAYERS = [
  ["common"],
  ["number"],
  ["linear", "graph", "cotensor"],
  ["packed", "polynomial", "language"],
  ["series", "radau"],
  ["singular"],
  ["formula"],
  ["box", "stored"],
  ["model"],
  ["asymptotic", "certify", "range", "spectral"],
  ["roots", "approximate", "flow", "hardcases"],
  ["evolve", "orbit"],
  ["plot"],
  ["cli"],
];

const plainNodeCannotLoad = {
  regex: "^(fp-ts|io-ts)(/(?!lib/.*\\.js$).*)$|^fp-ts$",
  message: "Import fp-ts/lib/Name.js or io-ts/lib/Name.js: plain Node cannot load the short form.",
};

const layerRules = LAYERS.flatMap((row, level) =>
  row.map((folder) => {
    const forbidden = LAYERS.slice(level)
      .flat()
      .filter((other) => other !== folder);
    const upward = {
      regex: `^(\\.\\./)+(${forbidden.join("|")})/`,
      message: `src/${folder} imports only from lower layers.`,
    };
    return {
      files: [`src/${folder}/**/*.ts`],
      rules: { "no-restricted-imports": ["error", { patterns: [plainNodeCannotLoad, upward] }] },
    };
  }),
);

export default tseslint.config(
  { ignores: ["**/dist", "docs/api"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      "no-undef": "off",
      "no-restricted-imports": ["error", { patterns: [plainNodeCannotLoad] }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "max-lines-per-function": ["error", { max: 100 }],
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/cli/**"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: "Literal[value=/(^|\\s)--[a-z]/], TemplateElement[value.raw=/(^|\\s)--[a-z]/]",
          message: "Name the option in backticks, as `maxStep` or `order: 8`. The command shows it as a flag.",
        },
      ],
    },
  },
  { files: ["spec/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  layerRules,
);
