import { Agent, get } from "node:http";

const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];
const median = (values) => percentile(values, 0.5);

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The sides take turns, so that noise falls on all alike. Answers with each one's median, after a warm-up. */
export async function sideBySide(rounds, ...sides) {
  const figures = sides.map(() => []);
  const warmUp = Math.ceil(rounds / 3);
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const [at, side] of sides.entries()) figures[at].push(await side());
  }
  return figures.map((all) => median(all.slice(warmUp)));
}

/** Keeps 8 connections busy. A status that is not expected ends the row, so that no refusal passes for speed. */
export async function load(url, headers = () => ({}), statuses = [200], milliseconds = 700) {
  const agent = new Agent({ keepAlive: true });
  const ask = () =>
    new Promise((resolve, reject) =>
      get(url, { agent, headers: headers() }, (response) => {
        if (!statuses.includes(response.statusCode))
          reject(new Error(`${url} answered ${response.statusCode}`));
        response.resume().on("end", resolve);
      }).on("error", reject),
    );
  const times = [];
  const until = performance.now() + milliseconds;
  async function connection() {
    while (performance.now() < until) times.push(await timed(ask));
  }
  const took = await timed(() => Promise.all(Array.from({ length: 8 }, connection))).finally(() =>
    agent.destroy(),
  );
  return { rate: (1000 * times.length) / took, p99: percentile(times, 0.99) };
}

const short = (value) => Number(value.toPrecision(3));

function verdict(holds, text) {
  console.log(`  ${holds ? "holds  " : "MISSED "} ${text}`);
  if (!holds) process.exitCode = 1;
}

const told = (what, [one, other], unit) =>
  `${what}: ${short(one)} against ${short(other)} ${unit}, ${short(one / other)}x`;

/** A figure without a target. */
export const note = (what, figures, unit) => console.log(`          ${told(what, figures, unit)}`);

/** Judges the first figure divided by the second. */
export function compare(what, figures, unit, { least = 0, most = Infinity }) {
  const ratio = figures[0] / figures[1];
  const target = least ? `at least ${least}x` : `at most ${most}x`;
  verdict(ratio >= least && ratio <= most, `${told(what, figures, unit)} (${target})`);
}

export const under = (what, megabytes, most) =>
  verdict(megabytes < most, `${what}: ${short(megabytes)} MB (under ${most})`);
export const skip = (why) => console.log(`  skipped ${why}`);
