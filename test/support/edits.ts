import fc from "fast-check";

const WORDS = [
  ...[
    "",
    "0",
    "-1",
    "2",
    "1.5",
    "1e999",
    "1e300",
    "1e-320",
    "99999999999",
    "NaN",
    "1,5",
    "x",
    "file",
    "constructor",
  ],
  ...[
    "\n",
    "#",
    '"',
    "'",
    ",",
    ";",
    "=",
    "@",
    "_S",
    "(",
    ":",
    "/",
    ".",
    "\0",
    "\u0001",
    "é",
    "MT1",
    "DF9",
    "TF1",
    "Scatterers",
  ],
];

/** An edit of a word or a line, for `edited`. */
export const anyEdit = fc.record({
  kind: fc.constantFrom("replace", "insert", "drop line", "repeat line", "cut"),
  place: fc.noBias(fc.nat(9999)),
  word: fc.constantFrom(...WORDS),
});

export function edited(text, { kind, place, word }) {
  const parts = text.split(kind.endsWith("line") ? /(?<=\n)/ : /([\s=,:@]+)/);
  const at = place % parts.length;
  const replacements = {
    replace: word,
    insert: parts[at] + word,
    "drop line": "",
    "repeat line": parts[at].repeat(2),
  };
  return (kind === "cut" ? parts.slice(0, at) : parts.with(at, replacements[kind])).join("");
}
