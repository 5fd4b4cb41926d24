/** Insertions, deletions, replacements and swaps of neighbours needed to turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        replace,
        swapped ? rows[i - 2][j - 2] + 1 : replace,
      );
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** A word this long that begins a candidate is taken as that candidate, cut short. */
const SHORTEST_PREFIX = 4;

/** The candidate that `word` most likely misspells, in any letter case: at most one slip in three letters. */
export function closestWord(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  const allowed = Math.max(1, Math.floor(typed.length / 3));
  let best: string | undefined;
  let least = allowed + 1;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const near = Math.abs(known.length - typed.length) <= allowed ? editDistance(typed, known) : Infinity;
    const cutShort = typed.length >= SHORTEST_PREFIX && known.startsWith(typed);
    const distance = cutShort ? Math.min(near, allowed) : near;
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** A remedy: "Did you mean …?" if a candidate is close, else `otherwise`. */
export function didYouMean(word: string, candidates: Iterable<string>, otherwise: string): string {
  const closest = closestWord(word, candidates);
  return closest === undefined ? otherwise : `Did you mean ${closest}?`;
}

/** Longer text is cut in messages, so that a wrong file does not flood the terminal. */
const LONGEST_QUOTATION = 60;

/** The user's own text, fit for a message. */
export function quoted(text: string): string {
  const shown = text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text;
  return `"${shown.replace(/\p{Cc}/gu, " ")}"`;
}
