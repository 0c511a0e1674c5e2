import { cpSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "./run.mjs";

const ALL = /^/;
/** Source maps, types, and the builds for development, for experiments and for other module systems. */
const UNUSED =
  /\.(map|d\.m?ts)$|[.-]development\.js$|\.dev\.js$|experimental.*\.js$|-experimental\/|^dist\/(esm|docs|bundle-analyzer)\//;
const LICENCE = /^(package\.json|licen[cs]e[^/]*)$/i;

/**
 * Running needs a small part of these packages, and Next would bring its compiler too. So the package carries that
 * part, beside the code that loads it, and does not depend on them.
 */
const CARRIED = {
  ".next": Object.fromEntries(
    ["next", "@next/env", "@swc/helpers", "styled-jsx", "client-only", "react", "react-dom", "scheduler"].map(
      (name) => [name, ALL],
    ),
  ),
  dist: {
    "@prisma/client": /^runtime\/query_compiler_fast_bg\.(sqlite|postgresql)\.mjs$/,
    "@e965/xlsx": /^(xlsx|dist\/cpexcel)\.js$/,
    "dejavu-fonts-ttf": /^ttf\/DejaVu(Sans|SansCondensed|SansMono|Serif)(-Bold)?\.ttf$/,
    "pdfjs-dist": /^(legacy\/build\/pdf(\.worker)?\.mjs|(cmaps|iccs|standard_fonts|wasm)\/)/,
    "@expo-google-fonts/inter": /^(400Regular|700Bold)\/.*\.ttf$/,
    "@expo-google-fonts/noto-emoji": /^400Regular\/.*\.ttf$/,
  },
};

export function carryPackages() {
  for (const [folder, packages] of Object.entries(CARRIED)) {
    rmSync(join(root, folder, "node_modules"), { recursive: true, force: true });
    for (const [name, wanted] of Object.entries(packages)) {
      const from = join(root, "node_modules", name);
      for (const entry of readdirSync(from, { recursive: true, withFileTypes: true })) {
        const file = join(entry.parentPath, entry.name)
          .slice(from.length + 1)
          .replaceAll("\\", "/");
        const needed = LICENCE.test(file) || (wanted.test(file) && !UNUSED.test(file));
        if (!entry.isFile() || !needed || file.startsWith("node_modules/")) continue;
        const to = join(root, folder, "node_modules", name, file);
        mkdirSync(dirname(to), { recursive: true });
        cpSync(join(from, file), to);
      }
    }
  }
}
