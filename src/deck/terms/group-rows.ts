import { MOST_SAMPLED_SCATTERERS } from "../../config/samples.js";
import { ORIGIN, plus, type Vector3 } from "../../math/geometry.js";
import { LARGEST_SEED, RandomNumbers } from "../generators/random-numbers.js";
import { Definition, type NumberRule, POSITIVE } from "./definition.js";
import { GROUP_KINDS, type GroupKind, optionalNumber, within } from "./group-kinds.js";
import type { Definitions } from "./scatterers.js";
import { type DeckLine, LARGEST_NUMBER } from "./statement.js";

function whole(low: number, high: number): NumberRule {
  const { test, wanted } = within(low, high);
  return { test: (value) => Number.isInteger(value) && test(value), wanted: `a whole number ${wanted}` };
}

const ANY: NumberRule = { test: () => true, wanted: "a number" };

/** The Euler angles of a rotation that is uniform over all rotations. */
function randomTurn(random: RandomNumbers): number[] {
  return [2 * Math.PI * random.uniform(), Math.acos(random.signed()), 2 * Math.PI * random.uniform()];
}

/** A row of Scatterers such as `Au packing count=200 radius=10 fraction=0.2`, which stands for ordinary rows. */
export class GroupRow {
  readonly count: number;
  private readonly row: Definition<GroupKind>;
  private readonly label: string;
  /** From the outside inward, as an ordinary row has them. */
  private readonly radii: readonly number[];
  private readonly isTurned: boolean;
  private readonly centre: Vector3;

  /** @param stream Tells this group's random numbers from those of the deck's other groups. */
  constructor(
    private readonly line: DeckLine,
    private readonly stream: number,
    { shapes, tMatrixFiles }: Definitions,
  ) {
    // A definition has its kind first. The exchange leaves every option in its column.
    const text = line.text.replace(/(\S+)(\s+)(\S+)/, "$3$2$1");
    const row = new Definition({ ...line, text }, GROUP_KINDS);
    const refuse = (option: string, cause: string): void => {
      if (row.has(option))
        throw row.refusal(
          { code: "unknown-option", cause, remedy: `Remove ${option}=.` },
          row.location(option),
        );
    };
    const { names } = row.subject();
    this.row = row;
    this.label = names.join("@");
    const bare = this.label.replace(/_S\d+$/i, "");
    const shape = shapes.numberIn(bare);
    const isSphere = (shape ?? tMatrixFiles.numberIn(bare)) === undefined;
    if (isSphere) refuse("orientation", "A sphere has no orientation.");
    else refuse("sigma", `${bare} is not a sphere, and only spheres can differ in size.`);
    if (shape !== undefined) refuse("radius", `The size of ${bare} is set in Shapes.`);
    this.count = row.number("count", whole(1, MOST_SAMPLED_SCATTERERS));
    this.radii =
      shape === undefined
        ? names.map((_, region) => row.number("radius", POSITIVE, region, names.length)).reverse()
        : [shapes.entry(shape, row.location()).radius];
    if (this.radii.some((radius, at) => radius >= this.radii[at - 1])) {
      const cause = `Each region of ${bare} needs a radius of its own, larger than the one before.`;
      const remedy =
        "List the materials and the radii both from the core outward, as in: Au@Ag packing radius=8,10.";
      throw row.refusal({ code: "core-outside-coat", cause, remedy }, row.location("radius"));
    }
    this.isTurned =
      !isSphere && (!row.has("orientation") || row.choice("orientation", ["random", "fixed"]) === "random");
    const along = (axis: number): number => row.number("centre", ANY, axis, 3);
    this.centre = row.has("centre") ? [along(0), along(1), along(2)] : ORIGIN;
  }

  /** The ordinary rows of one configuration, counted from 0. Each takes the seed after that of the one before. */
  rows(configuration: number): DeckLine[] {
    const { row, count, radii, line } = this;
    const seed = optionalNumber(row, "seed", whole(0, LARGEST_SEED), 1);
    const gap = optionalNumber(row, "gap", within(0, LARGEST_NUMBER), 0);
    const random = new RandomNumbers(seed + configuration, this.stream);
    const { centres, scales } = row.kind.generate({ row, count, radius: radii[0], gap }, random);
    return centres.map((centre, at) => {
      const sizes = radii.map((radius) => radius * (scales?.[at] ?? 1));
      const numbers = [...plus(centre, this.centre), ...sizes, ...(this.isTurned ? randomTurn(random) : [])];
      return { ...line, text: `${this.label} ${numbers.join(" ")}` };
    });
  }
}
