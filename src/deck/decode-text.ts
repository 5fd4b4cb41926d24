import { isUtf8 } from "node:buffer";

/** Bytes 0x80–0x9F of Windows-1252, where it differs from Latin-1. */
const WINDOWS_1252 = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";

/** Enough bytes to tell UTF-16 with no byte-order mark by where its zeros fall. */
const SNIFFED_BYTES = 512;

function utf16ByteOrder(bytes: Buffer): "little" | "big" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "little";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "big";
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > head.length / 4) return "little";
  return zeros(0) > head.length / 4 ? "big" : undefined;
}

function decodeCharacters(bytes: Buffer): string {
  const order = utf16ByteOrder(bytes);
  if (order !== undefined) {
    const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return (order === "big" ? units.swap16() : units).toString("utf16le");
  }
  if (isUtf8(bytes)) return bytes.toString("utf8");
  return bytes
    .toString("latin1")
    .replace(/^ï»¿/, "")
    .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
}

/** Undoes what word processors and web pages do to plain text. A dash is a minus only where a sign can stand. */
function plainTypography(text: string): string {
  return text
    .replace(/[\ufeff\u200b\u200e\u200f\u2060\u00ad]/g, "")
    .replace(/[\u0085\u2028\u2029]/g, "\n")
    .replace(/[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]/g, " ")
    .replace(/[‘’‚‛]/g, "'")
    .replace(/[“”„‟«»]/g, '"')
    .replace(/[\u2212\ufe63\uff0d]/g, "-")
    .replace(/(?<=^|[\s,;=("']|[\d.][ed])[\u2010-\u2015](?=[\d.])/gi, "-");
}

const DOS_END_OF_FILE = "\x1a";

/**
 * Text in UTF-8, UTF-16 or Windows-1252, with its lines ended by "\n" and with plain blanks, quotes and minus
 * signs. Tabs are kept. Bytes that are not text give undefined.
 */
export function decodeText(bytes: Buffer): string | undefined {
  const decoded = decodeCharacters(bytes);
  if (decoded.includes("\0")) return undefined;
  const body = decoded.endsWith(DOS_END_OF_FILE) ? decoded.slice(0, -1) : decoded;
  const text = body.replace(/\r\n?/g, "\n").replace(/[\f\v]/g, " ");
  return /[\u0080-\uffff]/.test(text) ? plainTypography(text) : text;
}
