import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import manifest from "./package.json" with { type: "json" };
import { noCircles } from "./scripts/no-circles.mjs";

const message = "See docs/architecture.md.";

const { dependencies, optionalDependencies, devDependencies } = manifest;
const declared = Object.keys({ ...dependencies, ...optionalDependencies, ...devDependencies });
/** The tests' tools are at hand in every test, and missing in a fresh `npm start`. */
const undeclared = {
  regex: `^(?![.#]|@/|node:|(${declared.join("|")})(/|$))`,
  message: "The root's package.json does not name it.",
};

/** Imports run one way, those of types too. */
function mayNotImport(files, folders, { types = false, more = [], but = [] } = {}) {
  const regex = `^(@/|(\\.\\./)+)${but.map((file) => `(?!${file}$)`).join("")}(${folders.join("|")})(/|$)`;
  const patterns = [{ regex, allowTypeImports: types, message }, ...more];
  return {
    files,
    ignores: ["**/*.test.ts"],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

/** Below `api` nothing knows Next, tRPC or a request. */
function floor(name, above) {
  const regex = `^(next|@trpc|trpc-to-openapi|(@/server/|(\\.\\./)+)(${[...above, "start"].join("|")}))(/|$)`;
  const { rules, ...rest } = mayNotImport([`src/server/${name}/**`], ["app", "console", "cli"], {
    more: [{ regex, message }],
  });
  const http = ["Request", "Response", "Headers"];
  return {
    ...rest,
    rules: {
      ...rules,
      "no-restricted-globals": ["error", ...http],
      "@typescript-eslint/no-restricted-types": [
        "error",
        { types: Object.fromEntries(http.map((type) => [type, message])) },
      ],
    },
  };
}

export default defineConfig(
  {
    ignores: [".next", "dist", "**/generated", "next-env.d.ts", "test-results", "playwright-report"],
  },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: ["**/*.test.ts"],
    languageOptions: { parserOptions: { jsDocParsingMode: "none" } },
    plugins: { hub: { rules: { "no-circles": noCircles } } },
    rules: {
      "hub/no-circles": "error",
      "no-restricted-imports": ["error", { patterns: [undeclared] }],
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/consistent-type-assertions": ["error", { assertionStyle: "never" }],
    },
  },
  { files: ["src/{app,console}/**"], ...reactHooks.configs.flat.recommended },
  mayNotImport(["src/{bitmap,package}/**"], ["app", "console", "cli", "server", "fga", "label", "printer"]),
  mayNotImport(["src/fga/**"], ["app", "console", "cli", "server", "label", "printer"]),
  mayNotImport(["src/label/**"], ["app", "console", "cli", "server", "fga", "printer"]),
  mayNotImport(["src/printer/**"], ["app", "console", "cli", "server", "fga", "label"]),
  mayNotImport(["src/server/**"], ["app", "console", "cli"]),
  floor("printing", ["api"]),
  floor("identity", ["api", "printing"]),
  floor("core", ["api", "printing", "identity"]),
  mayNotImport(["src/cli/**"], ["app", "console"]),
  mayNotImport(["src/{console,client}/**"], ["app", "cli", "server", "fga", "printer", "label"], {
    types: true,
    // What a page has to work out just as the hub does. These files need neither Node nor a library.
    but: ["label/template/angles", "label/template/wifi", "label/table/joining", "label/ranges"],
  }),
);
