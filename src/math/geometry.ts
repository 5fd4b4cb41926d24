export type Vector3 = readonly [x: number, y: number, z: number];

/** The active, right-handed rotation Rz(α)·Ry(β)·Rz(γ), in radians. */
export type EulerAngles = readonly [alpha: number, beta: number, gamma: number];

export const ORIGIN: Vector3 = [0, 0, 0];

export const plus = (a: Vector3, b: Vector3): Vector3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const minus = (a: Vector3, b: Vector3): Vector3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const times = (a: Vector3, factor: number): Vector3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vector3): number => Math.sqrt(dot(a, a));
export const distance = (a: Vector3, b: Vector3): number => length(minus(a, b));

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Polar angle and azimuth of a vector. atan2 keeps all digits near the poles, where arccos loses half. */
export function sphericalAngles([x, y, z]: Vector3): { theta: number; phi: number } {
  return { theta: Math.atan2(Math.hypot(x, y), z), phi: x === 0 && y === 0 ? 0 : Math.atan2(y, x) };
}

function aboutZ([x, y, z]: Vector3, angle: number): Vector3 {
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), z];
}

function aboutY([x, y, z]: Vector3, angle: number): Vector3 {
  return [x * Math.cos(angle) + z * Math.sin(angle), y, z * Math.cos(angle) - x * Math.sin(angle)];
}

export function rotate(vector: Vector3, [alpha, beta, gamma]: EulerAngles): Vector3 {
  return aboutZ(aboutY(aboutZ(vector, gamma), beta), alpha);
}

export const inverseRotation = ([alpha, beta, gamma]: EulerAngles): EulerAngles => [-gamma, -beta, -alpha];
