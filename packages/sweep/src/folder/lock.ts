import { randomBytes } from "node:crypto";
import { constants, fstatSync, readFileSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@ks/linalg";
import { digestOf } from "../run/watched-host.js";
import { errorCode, namesIn, onDisk, orNothing, withFile } from "./disk.js";

// Each contender makes an empty file whose name says who it is, and then looks for the others'. Of
// two that overlap, at least one sees the other. No file is ever shared, so removing that of a dead
// process cannot race with anything, and none of it needs more of a file system than NFS gives.

const PREFIX = ".ks-lock";
const HEARTBEAT_SECONDS = 2;

/** A holder that we cannot look up counts as dead when it has not touched its file for this long. */
const STALE_SECONDS = 60;

/** Two that start together both step back, each for a random time. */
const ATTEMPTS = 8;

interface Holder {
  readonly host: string;
  /** Tells machines, boots and containers apart, since a process id means nothing across them. */
  readonly machine: string;
  readonly pid: number;
  /** When the process started, which exposes an id that was used again. Empty where unknown. */
  readonly started: string;
}

export interface Lock {
  /** Aborted if another process took the folder over, as it may while this one is suspended. */
  readonly lost: AbortSignal;
  release(): void;
}

/** Makes this process the folder's one writer, or refuses. */
export async function lockFolder(folder: string): Promise<Lock> {
  const { host, machine, pid, started } = thisProcess();
  const name = [PREFIX, host, machine, pid, started, randomBytes(4).toString("hex")].join("@");
  const path = join(folder, name);
  const remove = () => onDisk(folder, () => rmSync(path, { force: true }));
  for (let attempt = 1; ; attempt++) {
    const rival = onDisk(folder, () => {
      writeFileSync(path, "", { flag: "wx" });
      // The file server's clock stamps both files, so the hosts' clocks need not agree.
      const now = touchedAt(path) ?? Date.now();
      const others = locksIn(folder).filter((lock) => lock.name !== name);
      const living = others.find((lock) => isAlive(folder, lock, now));
      if (!living) for (const dead of others) rmSync(join(folder, dead.name), { force: true });
      return living;
    });
    if (!rival) break;
    remove();
    if (attempt === ATTEMPTS) throw busy(folder, rival);
    await sleep(5 + 60 * Math.random());
  }
  const lost = new AbortController();
  const heartbeat = setInterval(() => {
    try {
      // Truncating stamps the file with the server's time, and needs no room on the disk.
      withFile(path, constants.O_WRONLY | constants.O_TRUNC, () => {});
    } catch (thrown) {
      if (errorCode(thrown) !== "ENOENT") return;
      const message = `The lock on ${JSON.stringify(folder)} was taken away. Run the command again.`;
      lost.abort(new InputError("folder-busy", message, { folder }));
    }
  }, HEARTBEAT_SECONDS * 1000).unref();
  return {
    lost: lost.signal,
    release() {
      clearInterval(heartbeat);
      remove();
    },
  };
}

/** The process that is writing to the folder, if there is one. It changes nothing. */
export function writerOf(folder: string): Holder | undefined {
  return locksIn(folder).find((lock) => isAlive(folder, lock, Date.now()));
}

function locksIn(folder: string): (Holder & { name: string })[] {
  return namesIn(folder).flatMap((name) => {
    const [prefix, host, machine, pid, started] = name.split("@");
    return prefix === PREFIX ? [{ name, host, machine, pid: Number(pid), started }] : [];
  });
}

function isAlive(folder: string, lock: Holder & { name: string }, now: number): boolean {
  if (lock.machine === thisProcess().machine) {
    if (!exists(lock.pid)) return false;
    const state = stateOf(lock.pid);
    if (state) return state.started === lock.started && !state.ended;
  }
  const touched = touchedAt(join(folder, lock.name));
  return touched !== undefined && now - touched < STALE_SECONDS * 1000;
}

function exists(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (thrown) {
    return errorCode(thrown) === "EPERM";
  }
}

/** From Linux's /proc. A killed process stays listed until its parent has heard of it. */
function stateOf(pid: number): { started: string; ended: boolean } | undefined {
  const stat = orNothing(() => readFileSync(`/proc/${pid}/stat`, "utf8"));
  // The second field is a name in brackets. The third is the state, and the 22nd the start.
  const fields = stat?.slice(stat.lastIndexOf(")") + 2).split(" ");
  return fields && { started: fields[19], ended: fields[0] === "Z" || fields[0] === "X" };
}

function thisProcess(): Holder {
  const boot = orNothing(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8"));
  const container = orNothing(() => readlinkSync("/proc/self/ns/pid"));
  return {
    host: hostname()
      .replace(/[^\w.-]/g, "_")
      .slice(0, 64),
    machine: digestOf([hostname(), boot, container].join()).slice(0, 12),
    pid: process.pid,
    started: stateOf(process.pid)?.started ?? "",
  };
}

/** Opening the file makes NFS ask the server, where a plain stat may answer from its cache. */
function touchedAt(path: string): number | undefined {
  try {
    return withFile(path, "r", (descriptor) => fstatSync(descriptor).mtimeMs);
  } catch (thrown) {
    if (errorCode(thrown) === "ENOENT" || errorCode(thrown) === "ESTALE") return undefined;
    throw thrown;
  }
}

function busy(folder: string, { host, pid, machine }: Holder): InputError {
  const lapse =
    machine === thisProcess().machine
      ? ""
      : ` If it has died, its lock lapses within ${STALE_SECONDS} seconds.`;
  return new InputError(
    "folder-busy",
    `Another sweep is writing to ${JSON.stringify(folder)}: process ${pid} on ${host}. ` +
      `Wait for it or stop it. The sweep's status shows how far it is.${lapse}`,
    { folder, host, pid },
  );
}
