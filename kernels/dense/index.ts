// Dense kernels. Addresses and steps are in bytes; a complex number is one vector, (Re, Im).
export { eliminate } from "./lu";
export { multiply } from "./product";
// Exported so that it is not inlined: V8 optimises a function only between its calls.
export { addTile } from "./tile";
export { factoriseSymmetric, solveTriangle } from "./triangle";
