import { Refusal } from "../config/diagnostic.js";

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a part of the path is a file, not a folder",
  ENOENT: "its folder does not exist",
  ENAMETOOLONG: "the name is too long",
  EBUSY: "another program holds it open",
};

export function diskFull(file: string, cause: string): Refusal {
  return new Refusal({
    code: "disk-full",
    cause,
    remedy: "Free some space, ask for less output, or write elsewhere with --out.",
    location: { file },
  });
}

export function cannotWrite(file: string, reason: string): Refusal {
  return new Refusal({
    code: "cannot-write",
    cause: `Results cannot be written here: ${reason}.`,
    remedy: "Put that right, or write elsewhere with --out.",
    location: { file },
  });
}

/** Runs `action`, and turns a failure of the file system into a refusal that names `file`. */
export function writing<Result>(file: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === undefined || syscall === undefined) throw error;
    if (["ENOSPC", "EDQUOT", "EFBIG"].includes(code)) {
      throw diskFull(file, "The disk is full, or a quota or a limit on file size is reached.");
    }
    throw cannotWrite(file, CAUSES[code] ?? `the system reports ${code}`);
  }
}
