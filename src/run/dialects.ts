import type { InputFiles } from "../deck/input-files.js";
import type { Foresight, PreparedDeck } from "../deck/prepared-deck.js";

/** Each loads its grammar and its writer only when it is used. */
type Prepare = (
  deckName: string,
  files: InputFiles,
  orderTolerance?: number,
  foresee?: Foresight,
) => Promise<PreparedDeck>;

export interface Dialect {
  readonly name: string;
  /** A line that only this dialect's decks have. */
  readonly sign?: RegExp;
  readonly prepare: Prepare;
}

const TERMS: Dialect = {
  name: "terms",
  prepare: async (deckName, files, orderTolerance, foresee) =>
    (await import("../deck/terms/prepare.js")).prepareTermsDeck(deckName, files, orderTolerance, foresee),
};

/** Without a version, the deck tells it. */
const prepareMstm =
  (version?: 2 | 3 | 4): Prepare =>
  async (deckName, files, _, foresee) =>
    (await import("../deck/mstm/index.js")).prepareMstmDeck(deckName, files, version, foresee);

const MSTM: readonly Dialect[] = [
  {
    name: "mstm",
    sign: /^[ \t"']*(?:number_spheres|end_of_options|sphere_data|sphere_sizes_and_positions|sphere_position_file|random_configuration)/im,
    prepare: prepareMstm(),
  },
  ...([2, 3, 4] as const).map((version) => ({ name: `mstm${version}`, prepare: prepareMstm(version) })),
];

const MISHCHENKO: Dialect = {
  name: "mishchenko",
  sign: /^[ \t]*[&$][ \t]*(?:tmd|ampld)\b/im,
  prepare: async (deckName, files) =>
    (await import("../deck/mishchenko/index.js")).prepareMishchenkoDeck(deckName, files),
};

export const DIALECTS: readonly Dialect[] = [TERMS, ...MSTM, MISHCHENKO];

/** The dialect with that name; without a name, the first whose sign the deck has, or else TERMS. */
export function chooseDialect(deckText: string, name?: string): Dialect {
  return DIALECTS.find((dialect) => (name ? dialect.name === name : dialect.sign?.test(deckText))) ?? TERMS;
}
