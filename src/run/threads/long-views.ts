// V8 writes a view's offset and length into a message as 32 bits each. So a view of shared memory that reaches past
// 4 GiB arrives, with no error, as a view of other numbers. Such views are listed beside the message, and made again.

const LARGEST_COUNT = 2 ** 32 - 1;

type Holder = Record<string, unknown> | Map<unknown, unknown>;

/** The copy of a message keeps shared references, so there `holder` is a part of the copied value. */
interface LongView {
  readonly holder: Holder;
  readonly key: unknown;
  readonly byteOffset: number;
  readonly byteLength: number;
}

/** What is posted between threads. */
export interface Parcel<Value> {
  readonly value: Value;
  readonly longViews: readonly LongView[];
}

export function toParcel<Value extends object>(value: Value): Parcel<Value> {
  const longViews: LongView[] = [];
  const seen = new Set<object>();
  const visit = (holder: Holder, key: unknown, item: unknown): void => {
    if (typeof item !== "object" || item === null) return;
    if (ArrayBuffer.isView(item)) {
      const { byteOffset, byteLength } = item;
      if (Math.max(byteOffset, byteLength) > LARGEST_COUNT)
        longViews.push({ holder, key, byteOffset, byteLength });
    } else if (seen.size < seen.add(item).size) search(item as Holder);
  };
  const search = (holder: Holder): void => {
    if (holder instanceof Map) for (const [key, item] of holder) visit(holder, key, item);
    else if (Array.isArray(holder)) for (let i = 0; i < holder.length; i++) visit(holder, i, holder[i]);
    else for (const key in holder) visit(holder, key, holder[key]);
  };
  search(value as Holder);
  return { value, longViews };
}

/** The value of a parcel that has been received. */
export function fromParcel<Value>({ value, longViews }: Parcel<Value>): Value {
  for (const { holder, key, byteOffset, byteLength } of longViews) {
    const cut = (holder instanceof Map ? holder.get(key) : holder[key as string]) as Float64Array;
    const View = cut.constructor as Float64ArrayConstructor;
    const whole = new View(cut.buffer, byteOffset, byteLength / View.BYTES_PER_ELEMENT);
    if (holder instanceof Map) holder.set(key, whole);
    else holder[key as string] = whole;
  }
  return value;
}
