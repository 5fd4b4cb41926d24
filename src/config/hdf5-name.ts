/** As in TERMS, a T-matrix file is HDF5 if its name says so anywhere. */
export const isHdf5Name = (name: string): boolean => /\.h(?:df)?5/i.test(name);
