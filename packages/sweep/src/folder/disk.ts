import { closeSync, openSync, readdirSync } from "node:fs";
import { InputError, KsError } from "@ks/linalg";

const NO_ROOM: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "a file has reached the limit on file sizes",
};

export function errorCode(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException | undefined)?.code;
}

/** Does something in a sweep's folder, and turns what the system refuses into a refusal of ours. */
export function onDisk<T>(folder: string, action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    const cause = thrown instanceof KsError ? thrown.cause : thrown;
    if (!(cause instanceof Error && "syscall" in cause)) throw thrown;
    const place = JSON.stringify(folder);
    const full = NO_ROOM[errorCode(cause) ?? ""];
    const message = full
      ? `Cannot write to ${place}: ${full}. Finished runs are safe. Make room, and the same ` +
        "command goes on from there."
      : `Cannot use the folder ${place}: ${cause.message}. Check its path and permissions.`;
    throw new InputError(full ? "disk-full" : "cannot-write", message, { folder }, { cause });
  }
}

/** Uses a file while it is open. */
export function withFile<T>(
  path: string,
  flags: string | number,
  use: (descriptor: number) => T,
): T {
  const descriptor = openSync(path, flags);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** The names in a folder, sorted. None if it is not there. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (thrown) {
    if (errorCode(thrown) === "ENOENT") return [];
    throw thrown;
  }
}

/** What `read` finds, or nothing if the system will not say. */
export function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
