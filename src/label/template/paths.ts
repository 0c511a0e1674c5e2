import { MAX_LIST_LENGTH } from "./fields";

/** `a[b][0]`, as forms spell it, is `a.b.0`. */
export function dotted(name: string): string {
  return name.replace(/\[([^[\]]*)\]/g, ".$1");
}

/** A key that holds the whole rest of the path goes first, so a record that is flat works too. */
function textAt(source: unknown, path: string): string | undefined {
  if (typeof source !== "object" || !source) return undefined;
  const own = (key: string): unknown => {
    const property = Object.getOwnPropertyDescriptor(source, key);
    return property?.enumerable ? property.value : undefined;
  };
  const value = own(path);
  if (["string", "number", "boolean"].includes(typeof value)) return String(value);
  const dot = path.indexOf(".");
  return dot < 0 ? undefined : textAt(own(path.slice(0, dot)), path.slice(dot + 1));
}

/** What a field such as `details.barcodes.0.barcode` names in another app's record: a text, a list of them, or nothing. */
export function valueAt(record: object, name: string): string | string[] | undefined {
  const path = dotted(name);
  const list: string[] = [];
  // One too many is taken, so that a long list is refused and not cut short.
  while (list.length <= MAX_LIST_LENGTH) {
    const item = textAt(record, `${path}.${list.length}`);
    if (item === undefined) break;
    list.push(item);
  }
  return textAt(record, path) ?? (list.length > 0 ? list : undefined);
}
