import type { Vocabulary } from "./column-name.js";

const named = (...forms: string[]): RegExp => new RegExp(`^(?:${forms.join("|")})$`, "u");

const REAL = "(?:re|real|realteil)";
const IMAGINARY = "(?:im|img|imag|imaginary|imaginärteil)";
const EPSILON =
  "(?:(?:eps|epsilon|varepsilon|ε|permittivity|perm|dielectric(?:function|constant|permittivity)?|df)r?)";
const INDEX = "(?:n|m|ri|ior|index|refindex|refr(?:active|action)?ind(?:ex)?|indexrefraction)";
const CHIRAL = "(?:beta|β|chiral(?:factor|ity)?)";

const realPart = (base: string): string => `${REAL}${base}|${base}(?:${REAL}|r|'|p|prime)`;
const imaginaryPart = (base: string): string =>
  `${IMAGINARY}${base}|${base}(?:${IMAGINARY}|i|''|pp|(?:double|prime)prime)`;

/** Where a row lies in the spectrum. */
export const SPECTRUM: Vocabulary = {
  wavelength: named(
    "|wavelengths?|wave?len|wave|wl|wvl|wv|wav|w|l|lambda0?|lamda|lamb?|lbd|λ0?",
    "wellenl(?:ä|ae)nge|longueurd'onde|longituddeonda",
  ),
  energy: named("e|energy|energies|energie|h[vν]|hnu|[hħ]w|hbaromega|omega|[ħh]?ω"),
  frequency: named("f|freq|frequency|nu|ν|wavenumbers?"),
};

const REFRACTIVE_INDEX: Vocabulary = {
  n: named(INDEX, realPart(INDEX), "brechzahl|brechungsindex"),
  k: named(
    "k|κ|kappa|extinction|ext(?:inction)?(?:coeff?|coefficient|index)|absorptionindex|extinktionskoeffizient",
    imaginaryPart(INDEX),
  ),
};

export const OPTICAL_CONSTANTS: Vocabulary = {
  ...SPECTRUM,
  "Re ε": named(EPSILON, realPart(`(?:${EPSILON}|er?)`), `(?:${EPSILON}|e)1`),
  "Im ε": named(imaginaryPart(`(?:${EPSILON}|er?)`), `(?:${EPSILON}|e)2`),
  ...REFRACTIVE_INDEX,
  Re: named(REAL),
  Im: named(IMAGINARY),
};

const PLACE = "(?:pos|position|coord|coordinate|cent(?:er|re)|[cpr])";
const axis = (name: string): RegExp => named(`(?:${PLACE}|k)?${name}|${name}(?:${PLACE}|[0i])`);

export const POINTS: Vocabulary = { x: axis("x"), y: axis("y"), z: axis("z") };

export const SPHERES: Vocabulary = {
  ...POINTS,
  radius: named("k?[ar][0i]?|rad|radius|radii|sizeparameter"),
  diameter: named("dia|diam|diameter"),
  ...REFRACTIVE_INDEX,
  "Re β": named(realPart(CHIRAL)),
  "Im β": named(imaginaryPart(CHIRAL)),
  file: named("file(?:name)?|tmatrix(?:file)?"),
};

const POLAR = "(?:theta|θ|polar|zenith|scattering)(?:angle)?";
const AZIMUTH = "(?:phi|φ|azimuth|azimuthal)(?:angle)?";

export const DIRECTIONS: Vocabulary = { θ: named(POLAR), φ: named(AZIMUTH) };

/** The direction Rẑ has the azimuth α and the polar angle β. */
export const EULER_ANGLES: Vocabulary = {
  α: named("alpha|alfa|α|a", AZIMUTH),
  β: named("beta|β|b", POLAR),
  γ: named("gamma|γ|g|c|psi|ψ"),
  weight: named("weights?|w|wt|wgt"),
};
