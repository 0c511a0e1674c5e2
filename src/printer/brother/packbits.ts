const MAX_RUN = 128;

/**
 * Packs one raster line as Brother's drivers do: two equal bytes already make a repeat.
 * A printer takes at most one byte more than the plain line, so a line that would grow goes as one literal.
 * That is impossible past 128 bytes, where the answer is null and the page has to go unpacked.
 */
export function packLine(line: Uint8Array): Uint8Array | null {
  const packed = Buffer.allocUnsafe(2 * line.length);
  let end = 0;
  let literalHeader = -1;
  for (let at = 0; at < line.length;) {
    const byte = line[at] ?? 0;
    let run = 1;
    const longest = Math.min(MAX_RUN, line.length - at);
    while (run < longest && line[at + run] === byte) run++;
    if (run > 1) {
      packed[end++] = 257 - run;
      literalHeader = -1;
    } else {
      if (literalHeader < 0 || packed[literalHeader] === MAX_RUN - 1) literalHeader = end++;
      packed[literalHeader] = end - literalHeader - 1;
    }
    packed[end++] = byte;
    at += run;
  }
  if (end > line.length) {
    if (line.length > MAX_RUN) return null;
    packed[0] = line.length - 1;
    packed.set(line, 1);
    end = line.length + 1;
  }
  return new Uint8Array(packed.buffer, packed.byteOffset, end);
}

/** Null where the data ends in the middle of a run. */
export function unpackLine(packed: Uint8Array): Uint8Array | null {
  const line: number[] = [];
  for (let at = 0; at < packed.length;) {
    const header = packed[at++] ?? 0;
    if (header === MAX_RUN) continue;
    const literal = header < MAX_RUN;
    const [first, count] = [at, literal ? header + 1 : 257 - header];
    at += literal ? count : 1;
    if (at > packed.length) return null;
    for (let i = 0; i < count; i++) line.push(packed[literal ? first + i : first] ?? 0);
  }
  return new Uint8Array(line);
}
