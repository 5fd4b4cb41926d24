/** Emscripten's linker sets an import from "GOT.func" to the pointer to the exported function of its name. */
export declare let lzfFilter: usize;
