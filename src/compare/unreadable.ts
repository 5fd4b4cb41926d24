import { Refusal } from "../config/diagnostic.js";

export function unreadable(
  path: string,
  reason: string,
  remedy = "Name two result files, or two folders of them.",
): Refusal {
  return new Refusal({
    code: "unreadable-file",
    cause: `This cannot be compared: ${reason}.`,
    remedy,
    location: { file: path },
  });
}
