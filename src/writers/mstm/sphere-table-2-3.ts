import type { ScattererPowers } from "../../config/efficiencies.js";
import type { ParticleDescription } from "../../config/mstm-layout.js";
import { minus, plus } from "../../math/geometry.js";
import type { OutputFile } from "../output-file.js";
import { efficiencyFactor, sphereEfficiencies, volumeAbsorption } from "./efficiencies.js";
import { E, F, I, labelled, parts } from "./format.js";
import { ratio } from "./mueller.js";
import { hasActiveSphere, type Run23 } from "./run-writer.js";

function indexColumns(description: ParticleDescription, bothIndices: boolean): string {
  if ("tMatrixFile" in description) return `   ${description.tMatrixFile}`.padEnd(bothIndices ? 40 : 20);
  const { left, right } = description.indices;
  return F(10, 6, ...parts(left), ...(bothIndices ? parts(right) : []));
}

/** The absorption over that of the same sphere alone; 1 for a sphere that does not absorb. */
function absorptionRatio(description: ParticleDescription, absorption: number): number {
  if (!("indices" in description)) return 1;
  const { left, right } = description.indices;
  return left.im === 0 && right.im === 0 ? 1 : ratio(absorption, description.lone.absorption);
}

function heading({ version }: Run23, bothIndices: boolean): string {
  if (version === 2) {
    return `sphere S.P., pos. (x,y,z), ref. index${bothIndices ? " (L,R)" : ""}, Qext, Qsca, Qabs, Qabs/Qabs,LM`;
  }
  const indices = bothIndices ? "Re(mL)    Im(mL)     Re(mR)    Im(mR)     " : "Re(m)     Im(m)      ";
  return `sphere host   ka     x-x(host) y-y(host) z-z(host)  ${indices}Qext         Qsca        Qabs         Qabs(V)`;
}

export function writeSphereTable23(file: OutputFile, context: Run23, powers: ScattererPowers): void {
  const { version, run, config } = context;
  if (!run.listSpheres) return;
  const { scatterers } = config;
  const bothIndices = hasActiveSphere(run.target);
  const ownAbsorption = volumeAbsorption(powers, scatterers);
  labelled(file, heading(context, bothIndices));
  for (const [index, { position, radius, particle, container }] of scatterers.entries()) {
    const description = run.target.descriptions[particle];
    const factor = efficiencyFactor(run.target, radius);
    const [extinction, absorption, scattering] = sphereEfficiencies(powers, index, factor);
    const shown =
      container === undefined
        ? plus(position, run.target.origin)
        : minus(position, scatterers[container].position);
    const middle =
      F(10, 4, radius, ...shown) +
      indexColumns(description, bothIndices) +
      E(13, 5, extinction, scattering, absorption);
    if (version === 2)
      file.line(I(5, index + 1) + middle + F(8, 4, absorptionRatio(description, absorption)));
    else file.line(I(5, index + 1, (container ?? -1) + 1) + middle + E(13, 5, factor * ownAbsorption[index]));
  }
}
