import { unitNamed } from "../units.js";

/**
 * What the columns of a kind of table may be called: for each role, its names in lower case with nothing but letters,
 * digits and primes. The first role that matches counts. One that matches "" is that of a bare unit.
 */
export type Vocabulary = Readonly<Record<string, RegExp>>;

/** One cell of a header. */
export interface Column {
  readonly text: string;
  /** A role of the vocabulary, or `ASIDE`; none if the name is not understood. */
  readonly role?: string;
  /** As written, and perhaps no unit at all. */
  readonly unit?: string;
  /** The name has further words, as in "n of gold". */
  readonly isLoose?: boolean;
  /** The file gives no name, and the role is that of the place. */
  readonly isAssumed?: boolean;
}

/** The role of row numbers, labels and remarks, which no table uses. */
export const ASIDE = "aside";

const ASIDE_NAMES =
  /^(?:(?:row|sphere|particle|point)?(?:id|idx|index|no|nr|num|number|name|label)|row|sphere|particle|point|serial|unnamed0|[ij]|comments?|notes?|remarks?|source|ref|reference)$/;
/** In the first column these are row numbers, whatever else they may mean. */
const ROW_NUMBER = /^(?:|#|index|i|nr\.?)$/i;
const FILLER = /^(?:of|the|part|relative|rel|vacuum|vac|free|space|photon|complex|values?)$/;
/** With one of these words a column holds something else than its name alone says. */
const MODIFIER =
  /^(?:err|errors?|std|stdev|sd|sigma|σ|unc|uncertainty|delta|δ|d|log|log10|ln|abs|absorption|mod|minus|neg|inv|inverse|squared?|sq|group|loss|tan|sqrt|mu|μ|permeability|chi|χ|susceptibility|conductivity|impedance|alpha|α|cos|sin|times|x\d+|(?!(?:19|20)\d\d$)\d+(?:e\d*)?)$/;
const NO_UNIT = /^[([]?\s*(?:|-+|[–—1]|a\.?u\.?|none|n\/a|unitless|dimensionless|vacuum|vac)\s*[)\]]?$/i;
/** Every choice among a name's words is tried. */
const MOST_WORDS = 8;

/** Whether `text` says that a column has no unit. */
export const isNoUnit = (text: string): boolean => NO_UNIT.test(text);

function wordsOf(name: string): string[] {
  const spaced = name
    .replace(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, " ")
    .replaceAll("′", "'")
    .replaceAll('"', "''");
  return (spaced.toLowerCase().match(/[\p{L}\d']+/gu) ?? []).filter((word) => !FILLER.test(word));
}

function roleOf(words: readonly string[], vocabulary: Vocabulary): string | undefined {
  const name = words.join("");
  if (name === "") return undefined;
  const role = Object.keys(vocabulary).find((key) => vocabulary[key].test(name));
  return role ?? (ASIDE_NAMES.test(name) ? ASIDE : undefined);
}

/** The role of the most words that have one, if the others only label the column. */
function looseRole(words: readonly string[], vocabulary: Vocabulary): string | undefined {
  if (words.length > MOST_WORDS) return undefined;
  const choices = Array.from({ length: 2 ** words.length }, (_, mask) => ({
    kept: words.filter((_, at) => (mask >> at) & 1),
    rest: words.filter((_, at) => !((mask >> at) & 1)),
  }));
  for (const { kept, rest } of choices.sort((a, b) => b.kept.length - a.kept.length)) {
    const role = roleOf(kept, vocabulary);
    if (role === undefined || role === ASIDE) continue;
    const isLabel = (word: string): boolean =>
      !MODIFIER.test(word) &&
      !unitNamed(word) &&
      [undefined, role, ASIDE].includes(roleOf([word], vocabulary));
    if (rest.every(isLabel)) return role;
  }
  return undefined;
}

/** "x (nm)", "x [nm]", "x/nm", "x_nm", "x, nm" and "x in nm" are all x and nm. */
function withoutUnit(text: string): [name: string, unit?: string] {
  if (unitNamed(text)) return ["", text];
  const bracketed = /^(.*?)\s*([([](?:[^()[\]]|\([^()]*\))*[)\]])$/.exec(text);
  if (bracketed) return [bracketed[1], bracketed[2]];
  for (const { index, 0: gap } of text.matchAll(/[\s_/,]+(?:in[\s_]+)?|(?<=\p{Ll}{2})(?=\p{Lu})/gu)) {
    const rest = text.slice(index + gap.length);
    if (unitNamed(rest)) return [text.slice(0, index), rest];
  }
  return [text];
}

/** What the cell `written` at `place` of a header says. */
export function readColumnName(written: string, place: number, vocabulary: Vocabulary): Column {
  const text = written.trim().replace(/^"(.*)"$|^'(.*[^'])'$/, (_, a, b) => (a ?? b).replaceAll('""', '"'));
  const plain = text.normalize("NFKC").replace(/(?<=\S)\((?:λ|lambda|ω|omega)\)/i, "");
  if (place === 0 && ROW_NUMBER.test(plain)) return { text, role: ASIDE };
  if (/^-|[|^²]/.test(withoutUnit(text)[0])) return { text };
  const whole = roleOf(wordsOf(plain), vocabulary);
  if (whole) return { text, role: whole };
  const [name, bracket] = withoutUnit(plain);
  const words = wordsOf(name);
  if (words.length === 0) {
    const isSpectral = bracket !== undefined && unitNamed(bracket) !== undefined;
    const role = isSpectral ? Object.keys(vocabulary).find((key) => vocabulary[key].test("")) : undefined;
    return { text, role, unit: bracket };
  }
  const exact = roleOf(words, vocabulary);
  const role = exact ?? looseRole(words, vocabulary);
  // Brackets may hold the symbol, as in "Refractive index (n)".
  const remark = bracket && !unitNamed(bracket) && !isNoUnit(bracket) ? wordsOf(bracket) : [];
  const symbol = roleOf(remark, vocabulary);
  if (!symbol && remark.some((word) => MODIFIER.test(word))) return { text };
  if (symbol && symbol !== ASIDE && symbol !== role) return { text };
  const unit = bracket === undefined || symbol || isNoUnit(bracket) ? undefined : bracket;
  return { text, role, unit, isLoose: role !== exact };
}
