// AssemblyScript takes the module of an import from the name of the file that declares it.
export declare function malloc(bytes: usize): usize;
export declare function free(address: usize): void;
