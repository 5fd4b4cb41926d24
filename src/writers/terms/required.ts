/** An entry that was asked for. Its absence is our bug, and must not pass as a short table. */
export function required<Holder, Key extends keyof Holder>(
  holder: Holder,
  key: Key,
): NonNullable<Holder[Key]> {
  const entry = holder[key];
  if (entry === undefined || entry === null) throw new Error(`${String(key)} was asked for, but is missing`);
  return entry;
}
