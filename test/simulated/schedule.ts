import fc from "fast-check";

const oneOf = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([value, weight]) => Array(weight).fill(value)));
const rarely = fc.nat(5).map((value) => value === 0);

export const MODELS = {
  "QL-820NWB": "29",
  "PT-P750W": "tze-12",
  "PT-E560BT": "tze-12",
  "ZPL-203": "custom-40x30",
  "LW-450": "dymo-11353",
  "LW-550": "dymo-11353",
  "LM-PnP": "d1-12",
};

const trouble = fc.record({
  kind: oneOf({
    cover: 4,
    roll: 4,
    snmpGap: 3,
    snmpError: 1,
    drop: 2,
    power: 2,
    pause: 1,
    cancel: 1,
    crash: 3,
  }),
  /** It strikes so long after the nth page arrives, or after the nth label begins. */
  after: oneOf({ page: 1, printing: 1 }),
  nth: fc.integer({ min: 1, max: 4 }),
  delayMs: fc.oneof(fc.constant(0), fc.nat(30), fc.nat(1200)),
  /** No hand opens and closes a cover in less than the least of these. */
  lastsMs: oneOf({ 1200: 6, 4000: 6, 9000: 3, 70_000: 1 }).map(Number),
});

const shared = {
  /** For a transaction to begin, and again for word of its commit. A crash can fall between the two. */
  databaseMs: fc.constantFrom(1, 8, 300),
  jobs: fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 3 }),
  troubles: fc.array(trouble, { minLength: 1, maxLength: 4 }),
};
const labelMs = fc.integer({ min: 400, max: 1200 });

const brother = fc.record({
  transport: oneOf({ snmp: 6, usb: 4, tcp: 1 }),
  model: oneOf({ "QL-820NWB": 3, "PT-P750W": 2, "PT-E560BT": 1 }),
  pageCounter: fc.constantFrom(true, true, true, true, false, "dead"),
  habits: fc.record({
    labelMs,
    resumeMs: fc.nat(4000),
    losesPages: fc.boolean(),
    keepsPagesWhenOff: fc.boolean(),
    pushesStatus: rarely.map((silent) => !silent),
  }),
  ...shared,
});

const zebra = fc.record({
  transport: oneOf({ tcp: 2, usb: 1 }),
  model: fc.constant("ZPL-203"),
  habits: fc.record({
    labelMs,
    mute: rarely,
    answersStatus: oneOf({ always: 3, "when sound": 3, never: 1 }),
    answersErrors: rarely.map((lacks) => !lacks),
    counter: fc.constantFrom(true, true, true, false, false, "dead"),
    countsSpoilt: fc.boolean(),
    pausesAfterError: fc.boolean(),
    parseMs: fc.nat(300),
  }),
  ...shared,
});

const dymo = fc.record({
  transport: oneOf({ tcp: 1, usb: 2 }),
  model: oneOf({ "LW-450": 3, "LW-550": 3, "LM-PnP": 1 }),
  habits: fc.record({ labelMs }),
  ...shared,
});

const BY_MAKE = { brother, zebra, dymo };
export const MAKES = Object.keys(BY_MAKE);

/** A printer, some jobs, and what goes wrong meanwhile. */
export const scheduleOf = (seed, make) => fc.sample(fc.noBias(BY_MAKE[make]), { seed, numRuns: 1 })[0];
