import { createHash } from "node:crypto";
import { brief, type Figure, type Report, type Section } from "../figure.js";
import { renderGeometry } from "./geometry.js";
import { renderLines } from "./lines.js";
import { renderMap } from "./map.js";
import { type Markup, tag } from "./svg.js";

/** A deck may list a million spheres. */
const LONGEST_TEXT = 20_000;

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: white; max-width: 1180px; margin: 1.5em auto; padding: 0 1em }
h1 { margin: 0; overflow-wrap: anywhere } h1 + p { margin-top: 0; color: #555 }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 460px), 1fr)); gap: 16px }
figure { margin: 0; padding: 8px; border: 1px solid #ddd; border-radius: 6px; display: grid; align-content: space-between }
svg { width: 100%; height: auto }
figcaption { display: flex; gap: 6px; align-items: end; font-size: 13px; color: #555 } figcaption span { flex: 1 }
button { white-space: nowrap }
table { border-collapse: collapse; margin-bottom: 1em } td { padding: 2px 1.5em 2px 0; border-bottom: 1px solid #eee }
pre { background: #f6f6f6; padding: 1em; overflow: auto; white-space: pre-wrap; max-height: 30em }
@media print { button { display: none } figure { break-inside: avoid } }`;

/** Saves a figure: as it is, or drawn at three times its size. */
const SCRIPT = `
document.addEventListener("click", async ({ target }) => {
  const format = target.dataset?.save;
  if (!format) return;
  const svg = target.closest("figure").querySelector("svg");
  const text = new XMLSerializer().serializeToString(svg);
  let blob = new Blob([text], { type: "image/svg+xml" });
  if (format === "png") {
    const image = new Image();
    image.src = "data:image/svg+xml," + encodeURIComponent(text);
    await image.decode();
    const canvas = document.createElement("canvas");
    canvas.width = 3 * svg.viewBox.baseVal.width;
    canvas.height = 3 * svg.viewBox.baseVal.height;
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    blob = await new Promise((resolve) => canvas.toBlob(resolve));
  }
  const link = document.createElement("a");
  link.download = svg.querySelector("title").textContent.toLowerCase().match(/[a-z0-9]+/g).join("-") + "." + format;
  link.href = URL.createObjectURL(blob);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
});`;

function renderFigure(figure: Figure): Markup {
  if (figure.kind === "lines") return renderLines(figure);
  return figure.kind === "map" ? renderMap(figure) : renderGeometry(figure);
}

function renderSection({ title, figures, values }: Section): Markup {
  const buttons = ["svg", "png"].map((format) =>
    tag("button", { type: "button", "data-save": format }, `Save ${format.toUpperCase()}`),
  );
  const cards = figures.map((figure) =>
    tag("figure", {}, [
      renderFigure(figure),
      tag("figcaption", {}, [tag("span", {}, figure.note ?? ""), ...buttons]),
    ]),
  );
  const rows = values.map(([label, value]) =>
    tag("tr", {}, [tag("td", {}, label), tag("td", {}, brief(value, 7))]),
  );
  return tag("section", {}, [
    tag("h2", {}, title),
    ...(rows.length > 0 ? [tag("table", {}, rows)] : []),
    tag("div", { class: "figures" }, cards),
  ]);
}

function renderText([heading, text]: readonly [string, string]): Markup {
  const shown = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}\n… (cut short)` : text;
  return tag("section", {}, [tag("h2", {}, heading), tag("pre", {}, shown)]);
}

/** One HTML page that needs nothing else. Its policy lets it load nothing, and run no script but its own. */
export function renderPage({ title, subtitle, sections, texts }: Report): string {
  const digest = createHash("sha256").update(SCRIPT).digest("base64");
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${digest}'`;
  const content = [
    tag("h1", {}, title),
    tag("p", {}, subtitle),
    ...sections.filter(({ figures, values }) => figures.length + values.length > 0).map(renderSection),
    ...Object.entries(texts)
      .filter(([, text]) => text)
      .map(renderText),
  ];
  return [
    '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    tag("title", {}, title).html,
    `<style>${STYLE}</style>\n</head>\n<body>`,
    ...content.map(({ html }) => html),
    `<script>${SCRIPT}</script>\n</body>\n</html>\n`,
  ].join("\n");
}
