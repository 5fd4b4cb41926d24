import { complex, ONE, ZERO } from "../math/complex.js";
import type { Polarisation } from "./run-config.js";

export const LINEAR_X: Polarisation = [ONE, ZERO];
export const LINEAR_Y: Polarisation = [ZERO, ONE];
/** Helicity −1. */
export const RIGHT_CIRCULAR: Polarisation = [complex(Math.SQRT1_2), complex(0, -Math.SQRT1_2)];
/** Helicity +1. */
export const LEFT_CIRCULAR: Polarisation = [complex(Math.SQRT1_2), complex(0, Math.SQRT1_2)];
