import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Imports run one way: app and cli, then server, then label and printer. */
function mayNotImport(files, folders, { types = false } = {}) {
  const regex = `^(@/|(\\.\\./)+)(${folders.join("|")})(/|$)`;
  const patterns = [{ regex, allowTypeImports: types, message: "See the layers in docs/architecture.md." }];
  return {
    files,
    ignores: ["**/*.test.ts"],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

export default defineConfig(
  {
    ignores: [
      ".next",
      "dist",
      "src/server/core/database/generated",
      "next-env.d.ts",
      "test-results",
      "playwright-report",
    ],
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
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-floating-promises": "error",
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
  mayNotImport(["src/cli/**"], ["app", "console"]),
  mayNotImport(["src/{console,client}/**"], ["app", "cli", "server", "fga", "printer", "label"], {
    types: true,
  }),
);
