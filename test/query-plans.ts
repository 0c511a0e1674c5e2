import * as postgresql from "@prisma/client/runtime/query_compiler_fast_bg.postgresql.mjs";
import * as sqlite from "@prisma/client/runtime/query_compiler_fast_bg.sqlite.mjs";

// A Prisma client keeps the queries that it has compiled, but each test has a new client. Here they share them.
for (const { QueryCompiler } of [postgresql, sqlite]) {
  const [{ compile }, plans] = [QueryCompiler.prototype, new Map()];
  QueryCompiler.prototype.compile = function (query) {
    // Prisma does not keep these either.
    if (query.includes('"createMany')) return compile.call(this, query);
    if (!plans.has(query)) plans.set(query, compile.call(this, query));
    return plans.get(query);
  };
}
