import type { IncomingMessage, ServerResponse } from "node:http";
import { toHubError } from "@/server/core/errors";
import { MAX_UPLOAD_BYTES, tooLarge } from "../http/body";
import { answer, type Arrival, isSpoken } from "./answer";
import { decode, encode, GroupTag, HEADER_BYTES, headerOf, Malformed, type Message } from "./codec";
import { IppError, ippStatusOf, Status } from "./status";
import { attributesOf, charset, language, text } from "./values";

const MAX_ATTRIBUTE_BYTES = 64 * 1024;
const MAX_REQUEST_BYTES = MAX_UPLOAD_BYTES + MAX_ATTRIBUTE_BYTES;
/** The attributes are read anew with each piece, so the pieces are limited too. */
const MAX_PIECES = 256;
const VERSION_2 = 0x0200;

/** A request's body, which can be read in stages. */
class Body {
  readonly #chunks: AsyncIterator<Buffer>;
  #size = 0;
  /** All that has been read in search of the attributes. */
  start: Buffer = Buffer.alloc(0);

  constructor(request: IncomingMessage) {
    this.#chunks = request[Symbol.asyncIterator]();
  }

  async #next(): Promise<Buffer | undefined> {
    const { value } = await this.#chunks.next().catch(() => {
      throw new IppError(Status.badRequest, "The connection closed before the request was complete.");
    });
    this.#size += value?.length ?? 0;
    return value;
  }

  async message(): Promise<{ message: Message; document: AsyncIterable<Buffer> }> {
    for (let pieces = 0, chunk; pieces < MAX_PIECES && (chunk = await this.#next()); pieces++) {
      this.start = Buffer.concat([this.start, chunk]);
      const read = decode(this.start.subarray(0, MAX_ATTRIBUTE_BYTES));
      if (read) return { message: read.message, document: this.#from(read.size) };
      if (this.start.length >= MAX_ATTRIBUTE_BYTES)
        throw new IppError(Status.tooLarge, "The attributes are over the limit of 64 KB.");
    }
    throw new Malformed("The attributes are cut short.");
  }

  async *#from(at: number): AsyncGenerator<Buffer> {
    for (let chunk: Buffer | undefined = this.start.subarray(at); chunk; chunk = await this.#next())
      yield chunk;
  }

  /** Reads the rest away, since a client that is still sending sees no answer. False if there is too much. */
  async drain(): Promise<boolean> {
    while (this.#size <= MAX_REQUEST_BYTES) if (!(await this.#next().catch(() => undefined))) return true;
    return false;
  }
}

interface Outcome {
  status: number;
  message?: string;
  groups: Message["groups"];
}

function outcomeOf(
  { hub, visit: { sourceIp, userAgent }, known }: Arrival,
  thrown: unknown,
): Outcome | "challenge" {
  if (thrown instanceof Malformed) return { status: Status.badRequest, message: thrown.message, groups: [] };
  if (thrown instanceof IppError) {
    const { status, message, unsupported: attributes } = thrown;
    return { status, message, groups: attributes ? [{ tag: GroupTag.unsupported, attributes }] : [] };
  }
  const error = toHubError(thrown);
  if (error.status >= 500) hub.log.error({ err: thrown }, error.message);
  hub.refusals.note(error, { actor: known.actor, sourceIp });
  return error.status === 401
    ? "challenge"
    : { status: ippStatusOf(error, userAgent), message: error.message, groups: [] };
}

/** One IPP request and its answer. */
export async function exchange(
  arrival: Arrival,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const body = new Body(request);
  const isTooLarge = Number(request.headers["content-length"]) > MAX_REQUEST_BYTES;
  const outcome = await body
    .message()
    .then(async ({ message, document }): Promise<Outcome> => {
      if (isTooLarge) throw tooLarge(MAX_UPLOAD_BYTES);
      const groups = await answer(arrival, message, document);
      return { status: groups[0]?.tag === GroupTag.unsupported ? Status.okIgnoring : Status.ok, groups };
    })
    .catch((error: unknown) => outcomeOf(arrival, error));

  if (isTooLarge || !(await body.drain())) response.setHeader("Connection", "close");
  const { version, code, id } = headerOf(Buffer.concat([body.start], HEADER_BYTES));
  const status = outcome === "challenge" ? "401" : `0x${outcome.status.toString(16)}`;
  const level = outcome === "challenge" || outcome.status < Status.badRequest ? "debug" : "info";
  arrival.hub.log[level](
    { operation: code, path: arrival.path, status, peer: arrival.visit.sourceIp },
    "IPP request",
  );
  if (outcome === "challenge") {
    response.writeHead(401, { "WWW-Authenticate": 'Basic realm="Label Hub"', "Content-Length": 0 }).end();
    return;
  }
  const attributes = attributesOf({
    "attributes-charset": charset("utf-8"),
    "attributes-natural-language": language("en"),
    "status-message": outcome.message ? text(outcome.message, 255) : [],
  });
  const groups = [{ tag: GroupTag.operation, attributes }, ...outcome.groups];
  const bytes = encode({
    version: isSpoken(version) ? version : VERSION_2,
    code: outcome.status,
    id,
    groups,
  });
  response.writeHead(200, { "Content-Type": "application/ipp", "Content-Length": bytes.length }).end(bytes);
}
