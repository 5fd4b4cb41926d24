import { PNG } from "pngjs";

/** Markup that is safe to put in a page. Only `tag` makes it, and that escapes every string that it is given. */
export interface Markup {
  readonly html: string;
}

type Child = Markup | string;

/** XML allows no control characters, not even escaped. */
const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`).replace(/[^\P{Cc}\n\t]/gu, "\ufffd");

/** A tenth of a pixel is as fine as a print can show. */
export const pixels = (value: number): string => String(Math.round(10 * value) / 10);

export function tag(
  name: string,
  attributes: Readonly<Record<string, string | number>> = {},
  children: Child | readonly Child[] = [],
): Markup {
  const listed = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? pixels(value) : escaped(value)}"`,
  );
  const content = [children].flat().map((child) => (typeof child === "string" ? escaped(child) : child.html));
  return { html: `<${name}${listed.join("")}>${content.join("")}</${name}>` };
}

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A picture that fills `box`. `rgba` has four bytes for each pixel, by rows from the top. */
export function picture(box: Box, width: number, rgba: Uint8Array): Markup {
  const png = Object.assign(new PNG(), { width, height: rgba.length / 4 / width, data: Buffer.from(rgba) });
  const href = `data:image/png;base64,${PNG.sync.write(png).toString("base64")}`;
  return tag("image", { ...box, href, preserveAspectRatio: "none", style: "image-rendering:pixelated" });
}

/** Okabe and Ito's colours, which readers with any kind of colour vision can tell apart, but for yellow. */
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444"];

export const colourOf = (index: number): string => PALETTE[index % PALETTE.length];

export const rgbOf = (colour: string): number[] =>
  [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
