import type { TMatrix } from "../../config/t-matrix.js";
import { slabsOf } from "../../hdf5/slabs.js";
import { ELECTRIC, modeCount } from "../../waves/modes.js";
import { modesUpTo } from "../../waves/t-matrix.js";
import { assertFinite } from "../fortran.js";
import type { Hdf5Output } from "../hdf5/hdf5-output.js";
import { communityIndex, communityMatrix } from "./community-order.js";

export interface SpectralTMatrix {
  /** In vacuum, in nm. */
  readonly wavelength: number;
  readonly hostPermittivity: number;
  readonly tMatrix: TMatrix;
}

/** The matrices, modes, spectrum and host of a .tmat.h5 file, one wavelength at a time. */
export class TMatrixFile {
  private readonly wavelengths: number[] = [];
  private readonly hosts: number[] = [];
  private order = 0;

  constructor(private readonly output: Hdf5Output) {}

  add({ wavelength, hostPermittivity, tMatrix }: SpectralTMatrix): void {
    const size = modeCount(tMatrix.order);
    for (const { start, shape } of slabsOf([size, size])) {
      const entries = communityMatrix(tMatrix, start[0], shape[0]);
      for (let at = 0; at < entries.length; at++) assertFinite(entries[at]);
      const place = { start: [this.wavelengths.length, ...start], shape: [1, ...shape] };
      this.output.putBlock("/tmatrix", place, entries);
    }
    this.wavelengths.push(wavelength);
    this.hosts.push(hostPermittivity);
    this.order = Math.max(this.order, tMatrix.order);
  }

  /** Closes the file. */
  finish(name: string): void {
    const { output, hosts } = this;
    const modes = modesUpTo(this.order).sort((a, b) => communityIndex(a) - communityIndex(b));
    output.put(
      "/modes/l",
      BigInt64Array.from(modes, ({ n }) => BigInt(n)),
    );
    output.put(
      "/modes/m",
      BigInt64Array.from(modes, ({ m }) => BigInt(m)),
    );
    output.put(
      "/modes/polarization",
      modes.map(({ type }) => (type === ELECTRIC ? "electric" : "magnetic")),
    );
    output.put("/vacuum_wavelength", Float64Array.from(this.wavelengths), { unit: "nm" });
    const isDispersive = hosts.some((host) => host !== hosts[0]);
    output.put("/embedding/relative_permittivity", isDispersive ? Float64Array.from(hosts) : hosts[0]);
    output.put("/embedding/relative_permeability", 1);
    output.label("", { storage_format_version: "v1", name });
    output.close();
  }
}
