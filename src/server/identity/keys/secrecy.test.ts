import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { newPlaintext } from "@/server/core/key-format";

test.for([".gitleaks.toml", ".gitguardian.yaml"])("the labelhub-pat rule in %s finds real keys", (file) => {
  const [, pattern] = /labelhub-pat[^]*?(?:regex = |pattern: )['"]+([^'"]+)/.exec(readFileSync(file, "utf8"));
  const found = (text) => new RegExp(pattern).exec(text)?.[0];
  const edges = ["-", "_"].map((edge) => `lh_pat_${edge.repeat(43)}`);
  for (const key of [...edges, ...Array.from({ length: 100 }, newPlaintext)]) {
    for (const text of [key, `KEY="${key}"`, `?api_key=${key}&printer=office`]) expect(found(text)).toBe(key);
    expect(found(`${key.slice(0, 16)}…`)).toBeUndefined();
  }
});
