// IPP's binary messages, from RFC 8010. Integers are big-endian.

export const Tag = {
  unsupported: 0x10,
  unknown: 0x12,
  noValue: 0x13,
  integer: 0x21,
  boolean: 0x22,
  enum: 0x23,
  octets: 0x30,
  dateTime: 0x31,
  resolution: 0x32,
  range: 0x33,
  collection: 0x34,
  textWithLanguage: 0x35,
  nameWithLanguage: 0x36,
  endCollection: 0x37,
  text: 0x41,
  name: 0x42,
  keyword: 0x44,
  uri: 0x45,
  charset: 0x47,
  language: 0x48,
  mimeType: 0x49,
  member: 0x4a,
} as const;

export const GroupTag = { operation: 1, job: 2, end: 3, printer: 4, unsupported: 5 } as const;

/** A value of any other type stays as its bytes. */
export type Data = number | boolean | string | Uint8Array | Attributes;

export interface Value {
  tag: number;
  data: Data;
}

export type Attributes = Map<string, Value[]>;

export interface Message {
  /** 0x0200 is 2.0. */
  version: number;
  /** The operation of a request, or the status of an answer. */
  code: number;
  id: number;
  groups: { tag: number; attributes: Attributes }[];
}

export class Malformed extends Error {}
class Incomplete extends Error {}

export const HEADER_BYTES = 8;
const FIRST_VALUE_TAG = 0x10;
const MAX_DEPTH = 8;

function dataOf(tag: number, bytes: Buffer): Data {
  const sized = (size: number): Buffer => {
    if (bytes.length !== size) throw new Malformed("A value has the wrong length for its type.");
    return bytes;
  };
  if (tag === Tag.integer || tag === Tag.enum) return sized(4).readInt32BE();
  if (tag === Tag.boolean) return sized(1)[0] !== 0;
  if (tag === Tag.range) return sized(8);
  if (tag === Tag.textWithLanguage || tag === Tag.nameWithLanguage)
    return bytes.length < 4 ? "" : bytes.toString("utf8", 4 + bytes.readUInt16BE());
  return tag >= Tag.text && tag <= Tag.member ? bytes.toString() : bytes;
}

/** The message at the start of `bytes`, and where its document begins. Null while it is incomplete. */
export function decode(bytes: Buffer): { message: Message; size: number } | null {
  let at = 0;
  function take(count: number): Buffer {
    if (at + count > bytes.length) throw new Incomplete();
    return bytes.subarray(at, (at += count));
  }
  const counted = (): Buffer => take(take(2).readUInt16BE());

  /** Reads a group up to the next delimiter, or a collection through its end. */
  function attributesAt(depth: number): Attributes {
    const attributes: Attributes = new Map();
    let values: Value[] | undefined;
    for (;;) {
      const tag = take(1).readUInt8();
      if (tag < FIRST_VALUE_TAG && depth === 0) return (at--, attributes);
      const isMisplaced =
        depth === 0 ? tag === Tag.member || tag === Tag.endCollection : tag < FIRST_VALUE_TAG;
      if (isMisplaced || depth > MAX_DEPTH) throw new Malformed("A collection is damaged, or too deep.");
      const [own, value] = [counted(), counted()];
      if (tag === Tag.endCollection) return attributes;
      const name = (tag === Tag.member ? value : own).toString();
      if (attributes.has(name)) throw new Malformed("An attribute is given twice.");
      if (name) attributes.set(name, (values = []));
      if (!values) throw new Malformed("A value has no name.");
      if (tag !== Tag.member)
        values.push({ tag, data: tag === Tag.collection ? attributesAt(depth + 1) : dataOf(tag, value) });
    }
  }

  try {
    const header = take(HEADER_BYTES);
    const groups: Message["groups"] = [];
    for (let tag; (tag = take(1).readUInt8()) !== GroupTag.end;) {
      if (tag >= FIRST_VALUE_TAG) throw new Malformed("An attribute is in no group.");
      groups.push({ tag, attributes: attributesAt(0) });
    }
    return { message: { ...headerOf(header), groups }, size: at };
  } catch (error) {
    if (error instanceof Incomplete) return null;
    throw error;
  }
}

export function headerOf(bytes: Buffer): Omit<Message, "groups"> {
  return { version: bytes.readUInt16BE(0), code: bytes.readUInt16BE(2), id: bytes.readInt32BE(4) };
}

export function words(...numbers: number[]): Buffer {
  const bytes = Buffer.alloc(4 * numbers.length);
  numbers.forEach((number, at) => bytes.writeInt32BE(number, 4 * at));
  return bytes;
}

export function encode({ version, code, id, groups }: Message): Buffer {
  const short = (number: number): Uint8Array => Uint8Array.of(number >> 8, number & 0xff);
  const parts: Uint8Array[] = [short(version), short(code), words(id)];
  function put(tag: number, name: string, data: Data): void {
    const value =
      typeof data === "number"
        ? words(data)
        : typeof data === "boolean"
          ? Uint8Array.of(Number(data))
          : Buffer.from(data instanceof Map ? "" : data);
    parts.push(
      Uint8Array.of(tag),
      short(Buffer.byteLength(name)),
      Buffer.from(name),
      short(value.length),
      value,
    );
    if (!(data instanceof Map)) return;
    for (const [member, values] of data) {
      put(Tag.member, "", member);
      for (const one of values) put(one.tag, "", one.data);
    }
    put(Tag.endCollection, "", "");
  }
  for (const { tag, attributes } of groups) {
    parts.push(Uint8Array.of(tag));
    for (const [name, values] of attributes)
      values.forEach((one, at) => put(one.tag, at === 0 ? name : "", one.data));
  }
  return Buffer.concat([...parts, Uint8Array.of(GroupTag.end)]);
}
