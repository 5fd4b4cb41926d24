import { Refusal } from "../config/diagnostic.js";
import { didYouMean } from "../deck/did-you-mean.js";

/** As in a deck: squares and products of larger numbers would overflow. */
const LARGEST = 1e30;

/** A value from the caller, which may be anything, and its path for messages. */
export class Given {
  constructor(
    readonly value: unknown,
    readonly path: string,
  ) {}

  refusal(fault: string, remedy: string, code = "bad-value"): Refusal {
    return new Refusal({ code, cause: `${this.path} ${fault}.`, remedy });
  }

  /** `read` of it, unless it is absent. */
  optional<Value>(read: (given: Given) => Value): Value | undefined {
    return this.value === undefined ? undefined : read(this);
  }

  number(wanted = "a finite number", test: (value: number) => boolean = () => true): number {
    const { value } = this;
    if (typeof value === "number" && Math.abs(value) <= LARGEST && test(value)) return value;
    throw this.wrong(wanted);
  }

  positive(): number {
    return this.number("a number above zero", (value) => value >= 1 / LARGEST);
  }

  text(): string {
    if (typeof this.value === "string") return this.value;
    throw this.wrong("a string");
  }

  flag(): boolean {
    if (this.value === undefined || typeof this.value === "boolean") return this.value === true;
    throw this.wrong("true or false");
  }

  items(least = 1): Given[] {
    const { value, path } = this;
    const isList = Array.isArray(value) || value instanceof Float64Array;
    if (!isList || value.length < least)
      throw this.wrong(least > 0 ? "an array that is not empty" : "an array");
    return Array.from(value, (item, at) => new Given(item, `${path}[${at}]`));
  }

  /** One number for each of `names`. */
  numbers(...names: string[]): number[] {
    if ((this.value as ArrayLike<unknown> | undefined)?.length !== names.length)
      throw this.wrong(`[${names.join(", ")}]`);
    return this.items().map((item) => item.number());
  }

  /** A key that is not among `keys` is refused, since a misspelt one would be ignored. */
  fields<Key extends string>(...keys: Key[]): Record<Key, Given> {
    const { value, path } = this;
    if (typeof value !== "object" || value === null || Array.isArray(value)) throw this.wrong("an object");
    const unknown = Object.keys(value).find((key) => !keys.includes(key as Key));
    if (unknown !== undefined)
      throw this.refusal(
        `has the unknown key "${unknown}"`,
        didYouMean(unknown, keys, `Use ${keys.join(", ")}.`),
        "unknown-keyword",
      );
    const entries = keys.map((key) => [
      key,
      new Given((value as Record<Key, unknown>)[key], `${path}.${key}`),
    ]);
    return Object.fromEntries(entries);
  }

  wrong(wanted: string): Refusal {
    const { value } = this;
    const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
    return this.refusal(
      typeof value === "object" && value ? `is not ${wanted}` : `is ${shown}`,
      `Give ${wanted}.`,
    );
  }
}
