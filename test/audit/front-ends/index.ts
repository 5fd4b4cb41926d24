import type { FrontEnd } from "./front-end.js";
import { LIBRARY } from "./library.js";
import { MISHCHENKO } from "./mishchenko.js";
import { MSTM } from "./mstm.js";
import { TERMS } from "./terms.js";

export const FRONT_ENDS: readonly FrontEnd[] = [...TERMS, ...MSTM, MISHCHENKO, LIBRARY];
