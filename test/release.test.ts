// To record this checkout as release 2: RECORD_RELEASE=2 npx vitest run test/release.test.ts
import { expect, test } from "vitest";
import { breaks } from "./release/breaks";
import { readRelease, recordRelease, releases } from "./release/fixtures";
import { schemaBreaks } from "./release/schemas";
import { today } from "./release/surface";

if (process.env.RECORD_RELEASE) recordRelease(`release-${process.env.RECORD_RELEASE}`, today);

test.for(releases())("all that %s offered still holds", (release) => {
  expect(breaks(readRelease(release), today)).toEqual([]);
});

/** The complaints about a copy of today's surface after a change. */
function after(change) {
  const copy = structuredClone(today);
  const { paths, components } = copy.openapi;
  const print = paths["/api/print"].post;
  const body = print.requestBody.content["application/json"].schema;
  const answer = print.responses[202].content["application/json"].schema;
  const jobs = paths["/api/jobs"].get;
  const limit = jobs.parameters.find(({ name }) => name === "limit");
  const flags = copy.commands["label-hub print"];
  change({ ...copy, ...components, paths, print, body, fields: body.properties, answer, jobs, limit, flags });
  return breaks(today, copy);
}

const PRINT = "route POST /api/print";
const BODY = `${PRINT} body application/json`;
const ANSWER = `${PRINT} 202 application/json`;
const LIMIT = "route GET /api/jobs query limit";
const COMMAND = "command label-hub print";

// prettier-ignore
test.for([
  [`${PRINT}: removed`, (s) => delete s.paths["/api/print"]],
  [`${PRINT} 202: removed`, (s) => (s.print.responses = { 200: {}, default: s.print.responses.default })],
  [`${PRINT}: no longer accepts the credential bearer`, (s) => s.print.security.pop()],
  [`${LIMIT}: removed`, (s) => (s.limit.name = "count")],
  [`${LIMIT}: now required`, (s) => (s.limit.required = true)],
  [`${LIMIT}: maximum went from 1000 to 999`, (s) => (s.limit.schema.maximum = 999)],
  [`${LIMIT}: minimum went from 1 to 2`, (s) => (s.limit.schema.minimum = 2)],
  [`${LIMIT}: default went from 50 to 5`, (s) => (s.limit.schema.default = 5)],
  [`${LIMIT}: cannot judge multipleOf`, (s) => (s.limit.schema.multipleOf = 2)],
  ["route GET /api/jobs body: now required", (s) => (s.jobs.requestBody = { required: true })],
  [`${BODY}.media: removed`, (s) => delete s.fields.media],
  [`${BODY}.media: now required`, (s) => (s.body.required = ["media"])],
  [`${BODY}.media: no longer accepts string`, (s) => (s.fields.media.type = "number")],
  [`${BODY}.media: pattern went from none to "^a"`, (s) => (s.fields.media.pattern = "^a")],
  [`${BODY}.on_tape_mismatch: no longer accepts "fail"`, (s) => s.fields.on_tape_mismatch.enum.shift()],
  [`${BODY}.data.*: no longer accepts null`, (s) => s.fields.data.additionalProperties.anyOf.pop()],
  [`${ANSWER}.job_id: removed`, (s) => delete s.answer.properties.job_id],
  [`${ANSWER}.job_id: now optional`, (s) => s.answer.required.shift()],
  [`${ANSWER}.job_id: may now be null`, (s) => (s.answer.properties.job_id.type = ["string", "null"])],
  [`${ANSWER}.job_id: may now be number`, (s) => (s.answer.properties.job_id.type = "number")],
  [`${ANSWER}.status: no longer gives "queued"`, (s) => s.answer.properties.status.enum.shift()],
  ["procedure jobs.list: removed", (s) => delete s.procedures["jobs.list"]],
  ['procedure jobs.list: kind went from "query" to "mutation"', (s) => (s.procedures["jobs.list"].kind = "mutation")],
  ["procedure labels.preview output.image: removed", (s) => delete s.procedures["labels.preview"].output.properties.image],
  ["procedure labels.preview input.x: now required", (s) => (s.procedures["labels.preview"].input.allOf = [{ required: ["x"] }])],
  ["export Job: removed", (s) => delete s.client.Job],
  ['export createClient: kind went from "value" to "type"', (s) => (s.client.createClient = "type")],
  [`${COMMAND}: removed`, (s) => delete s.commands["label-hub print"]],
  [`${COMMAND} -p: removed`, (s) => delete s.flags["-p"]],
  [`${COMMAND} --sheet: now required`, (s) => (s.flags["--sheet"].required = true)],
  [`${COMMAND} --sheet: no longer accepts anything`, (s) => (s.flags["--sheet"].choices = ["a"])],
  [`${COMMAND} --copies: no longer accepts "0"`, (s) => s.flags["--copies"].refuses.push("0")],
  [`${COMMAND} --wait: takes went from "no value" to "a value"`, (s) => (s.flags["--wait"].takes = "a value")],
  [`${COMMAND} argument 1: now required`, (s) => (s.flags["argument 1"].required = true)],
  [`${COMMAND} argument 1: variadic went from true to false`, (s) => (s.flags["argument 1"].variadic = false)],
  ["setting PRINTER_HUB_PORT: removed", (s) => delete s.settings.PRINTER_HUB_PORT],
  ["setting PRINTER_HUB_PORT: default went from 8090 to 80", (s) => (s.settings.PRINTER_HUB_PORT.default = 80)],
])("the guard says: %s", ([complaint, change]) => {
  expect(after(change)).toEqual([complaint]);
});

test("a change to a shared schema is found where it is used", () => {
  expect(after((s) => delete s.schemas.Job.properties.title)).toContain(
    "route GET /api/jobs 200 application/json[].title: removed",
  );
});

test("additions and wider inputs pass", () => {
  const complaints = after((s) => {
    s.paths["/api/new"] = { post: s.print };
    s.fields.note = s.answer.properties.note = { type: "string" };
    s.fields.media = { anyOf: [{ type: "null" }, s.fields.media] };
    s.answer.required.push("note");
    s.answer.properties.status.enum.push("new");
    s.schemas.Connection.oneOf.push({ type: "object", properties: { type: { const: "new" } } });
    s.body.required = [];
    s.limit.schema = { type: "number", default: 50 };
    s.flags["--new"] = s.settings.PRINTER_HUB_NEW = {};
  });
  expect(complaints).toEqual([]);
});

const [text, number] = [{ type: "string" }, { type: "number" }];
const object = (properties) => ({ type: "object", properties });
const tree = (leaf) => object({ children: { type: "array", items: { $ref: "#" } }, leaf });
const tagged = (...tags) => ({ oneOf: tags.map((tag) => object({ kind: { const: tag } })) });

test.for([
  ["input", object({}), { ...object({}), additionalProperties: false }, ["x.*: no longer accepts anything"]],
  [
    "input",
    tree(number),
    tree({ type: "integer" }),
    ["x.children[].leaf", "x.leaf"].map((at) => `${at}: no longer accepts number`),
  ],
  [
    "input",
    { enum: [0, 90] },
    { type: "integer", minimum: 0, maximum: 45 },
    ["x: maximum went from 90 to 45"],
  ],
  ["input", tagged("a", "b"), tagged("b"), ["x: no longer accepts object kind=a"]],
  ["input", text, { oneOf: [text, text] }, ["x: cannot judge oneOf"]],
  ["input", object({ text, number }), { allOf: [object({ text }), object({ number })] }, []],
  ["answer", tagged("a", "b"), tagged("b", "c"), ["x: no longer gives object kind=a"]],
  ["answer", object({ text }), { anyOf: [object({ text }), object({})] }, ["x.text: removed"]],
])(
  "unions, intersections, recursion and strictness are understood: %s %#",
  ([side, old, now, complaints]) => {
    expect(schemaBreaks(side, "x", old, now)).toEqual(complaints);
  },
);
