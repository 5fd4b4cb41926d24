import { MOST_SAMPLES } from "../../config/samples.js";
import type { Keyword } from "./keyword.js";

/** A row of Scatterers that stands for a generated group. TERMS wants a number in the place of its second word. */
export const GROUP_ROW = /^\s*[^\s#]+\s+(?:(?:packing|fractal)(?:\s|$)|[a-z]+\s+[a-z]+\s*=)/i;

export const CONFIGURATIONS: Keyword = {
  name: "Configurations",
  usage: "Configurations N, to average over N seeds of the packing and fractal rows of Scatterers",
  read: (statement, { deck }) => {
    deck.configurations = statement.integer("number of configurations", 1, MOST_SAMPLES);
  },
};
