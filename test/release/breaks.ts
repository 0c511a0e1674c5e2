import { changed, schemaBreaks, shown } from "./schemas";
import { resolved } from "./variants";

/** Each entry must still be there, and pass the comparison. */
const kept = (prefix, olds = {}, nows = {}, compare = (_at, _old, _now) => []) =>
  Object.entries(olds).flatMap(([name, old]) =>
    name in nows ? compare(`${prefix} ${name}`, old, nows[name]) : [`${prefix} ${name}: removed`],
  );

const nowRequired = (at, old, now) => (now?.required && !old?.required ? [`${at}: now required`] : []);
const newlyRequired = (at, olds, nows) =>
  Object.keys(nows).flatMap((name) => nowRequired(`${at} ${name}`, olds[name], nows[name]));
const sameDefault = (at, old, now) =>
  "default" in old ? changed(at, "default", old.default, now.default) : [];

function routesOf(document) {
  const routes = Object.entries(document.paths).flatMap(([path, { parameters = [], ...methods }]) =>
    Object.entries(methods).map(([method, route]) => {
      const all = [...parameters, ...(route.parameters ?? [])].map((one) => resolved(one, document));
      const security = route.security ?? document.security ?? [];
      return [
        `${method.toUpperCase()} ${path}`,
        {
          ...route,
          parameters: Object.fromEntries(all.map((one) => [`${one.in} ${one.name}`, one])),
          requestBody: resolved(route.requestBody, document),
          credentials: security.length
            ? security.map((one) => Object.keys(one).join("+") || "none")
            : ["none"],
        },
      ];
    }),
  );
  return Object.fromEntries(routes);
}

function apiBreaks(before, after) {
  const typed = (side) => (at, old, now) => schemaBreaks(side, at, old.schema, now.schema, [before, after]);
  const route = (at, old, now) => [
    ...changed(at, "operationId", old.operationId, now.operationId),
    ...old.credentials
      .filter((one) => !now.credentials.includes(one) && !now.credentials.includes("none"))
      .map((one) => `${at}: no longer accepts the credential ${one}`),
    ...kept(at, old.parameters, now.parameters, typed("input")),
    ...newlyRequired(at, old.parameters, now.parameters),
    ...kept(`${at} body`, old.requestBody?.content, now.requestBody?.content, typed("input")),
    ...nowRequired(`${at} body`, old.requestBody, now.requestBody),
    ...kept(at, old.responses, now.responses, (at, old, now) =>
      ["content", "headers"].flatMap((part) =>
        kept(at, resolved(old, before)[part], resolved(now, after)[part], typed("answer")),
      ),
    ),
  ];
  return [
    ...kept("route", routesOf(before), routesOf(after), route),
    ...kept(
      "credential",
      before.components.securitySchemes,
      after.components.securitySchemes,
      (at, old, now) => changed(at, "scheme", old, now),
    ),
  ];
}

function procedure(at, old, now) {
  const kind = changed(at, "kind", old.kind, now.kind);
  if (!old.input) return kind;
  return [
    ...kind,
    ...nowRequired(`${at} input`, { required: old.needsInput }, { required: now.needsInput }),
    ...schemaBreaks("input", `${at} input`, old.input, now.input),
    ...schemaBreaks("answer", `${at} output`, old.output, now.output),
  ];
}

function flagOrArgument(at, old, now) {
  const added = (list) => now[list]?.filter((one) => !old[list].includes(one)) ?? [];
  const dropped = now.choices && (old.choices?.filter((one) => !now.choices.includes(one)) ?? ["anything"]);
  return [
    ...["takes", "env", "variadic", "default"].flatMap((key) =>
      key in old && (key !== "variadic" || old.variadic) ? changed(at, key, old[key], now[key]) : [],
    ),
    ...(dropped ?? added("refuses").map(shown)).map((one) => `${at}: no longer accepts ${one}`),
    ...added("conflictsWith").map((one) => `${at}: now conflicts with ${one}`),
  ];
}

/** One line for each promise of a release that a later surface does not keep. */
export const breaks = (release, later) => [
  ...apiBreaks(release.openapi, later.openapi),
  ...kept("procedure", release.procedures, later.procedures, procedure),
  ...kept("export", release.client, later.client, (at, old, now) =>
    old === "value" ? changed(at, "kind", old, now) : [],
  ),
  ...kept("command", release.commands, later.commands, (at, old, now) => [
    ...kept(at, old, now, flagOrArgument),
    ...newlyRequired(at, old, now),
  ]),
  ...kept("setting", release.settings, later.settings, sameDefault),
];
