// Plain data as JSON, with its typed arrays set aside as bytes. docs/clusters.md describes the form, which is stored.

const ARRAY_TYPES = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};
type ArrayName = keyof typeof ARRAY_TYPES;

/** What JSON cannot hold is an object whose `$` names its type. */
type Tagged =
  | { $: "undefined" }
  | { $: "number"; value: string }
  | { $: "Map" | "Set" | "object"; items: unknown[] }
  | { $: ArrayName; offset: number; length: number };

export interface Flattened {
  readonly json: string;
  /** To be stored end to end. They are views of the value's own arrays. */
  readonly arrays: readonly Uint8Array[];
}

function mapValues(object: object, convert: (value: unknown) => unknown): object {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key, convert(value)]));
}

/** Every number keeps all its bits. An undefined property is left out. @throws TypeError for a function or a class. */
export function flatten(root: unknown): Flattened {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const convert = (value: unknown): unknown => {
    if (value === undefined) return { $: "undefined" };
    if (Object.is(value, -0)) return { $: "number", value: "-0" };
    if (typeof value === "number") return Number.isFinite(value) ? value : { $: "number", value: `${value}` };
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (Array.isArray(value)) return Array.from(value, convert);
    const $ = Object.getPrototypeOf(value)?.constructor.name ?? "Object";
    if (value instanceof Map || value instanceof Set) return { $, items: [...value].map(convert) };
    if ($ in ARRAY_TYPES) {
      const { buffer, byteOffset, byteLength, length } = value as Uint8Array;
      arrays.push(new Uint8Array(buffer, byteOffset, byteLength));
      offset += byteLength;
      return { $, offset: offset - byteLength, length };
    }
    if ($ !== "Object") throw new TypeError(`A ${$} is not plain data, and cannot be stored.`);
    if (!Object.hasOwn(value, "$")) return mapValues(value, convert);
    return { $: "object", items: Object.entries(value).map(convert) };
  };
  return { json: JSON.stringify(convert(root)), arrays };
}

/** The inverse of `flatten`. Each typed array gets a buffer of its own. */
export function restore(json: string, bytes: Uint8Array): unknown {
  const convert = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(convert);
    if (!("$" in value)) return mapValues(value, convert);
    const tagged = value as Tagged;
    switch (tagged.$) {
      case "undefined":
        return undefined;
      case "number":
        return Number(tagged.value);
      case "Set":
        return new Set(tagged.items.map(convert));
      case "Map":
        return new Map(tagged.items.map(convert) as [unknown, unknown][]);
      case "object":
        return Object.fromEntries(tagged.items.map(convert) as [string, unknown][]);
      default: {
        const array = new ARRAY_TYPES[tagged.$](tagged.length);
        new Uint8Array(array.buffer).set(bytes.subarray(tagged.offset, tagged.offset + array.byteLength));
        return array;
      }
    }
  };
  return convert(JSON.parse(json));
}
