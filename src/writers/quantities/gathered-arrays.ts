import { joinParts } from "../../linalg/whole-array.js";
import type { Block } from "./index.js";

/** Joins the blocks of one run into whole arrays. */
export class GatheredArrays {
  private readonly blocks = new Map<string, Block[]>();

  add(block: Block): void {
    const known = this.blocks.get(block.name);
    if (known) known.push(block);
    else this.blocks.set(block.name, [block]);
  }

  /** Each array as one block. It forgets them as it goes. */
  *take(): Iterable<Block> {
    // Stored results may lack this array. Joined with new ones, their wavelengths would be filled with zeros.
    if (this.blocks.get("scatterer_absorption")?.length !== this.blocks.get("host_index")?.length)
      this.blocks.delete("scatterer_absorption");
    for (const [name, blocks] of this.blocks) {
      this.blocks.delete(name);
      if (blocks.length === 1 && !blocks[0].start.some(Boolean)) yield blocks[0];
      else {
        const { shape, data } = joinParts(blocks);
        yield { ...blocks[0], start: shape.map(() => 0), shape, data };
      }
    }
  }
}
