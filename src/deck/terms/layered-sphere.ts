import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import type { Material } from "../../config/material.js";
import type { SphereParticle } from "../../config/particle.js";
import { contactFault } from "../material-checks.js";

/** A sphere from its materials and their radii, both from the core outward. Layers that cannot be are refused. */
export function layeredSphere(
  materials: readonly Material[],
  radii: readonly number[],
  surroundings: { readonly host: Material; readonly wavelengths: readonly number[] },
  location: SourceLocation,
): SphereParticle {
  const refuse = (cause: string, remedy: string): Refusal =>
    new Refusal({ code: "unsupported-material", cause, remedy, location });
  const regions = materials.map((material, index) => ({ material, radius: radii[index] }));
  regions.forEach(({ material }, index) => {
    if (index > 0 && material.kind === "perfect-conductor") {
      throw refuse("A perfect conductor is used as a coat, where it hides all within.", "Make it the core.");
    }
    const fault = contactFault(material, materials[index + 1] ?? surroundings.host, surroundings.wavelengths);
    if (fault) throw refuse(`${fault}.`, "Put a plain dielectric between them, or make the metal local.");
  });
  return { kind: "sphere", regions };
}
