// Keeps the HDF5 library, of which there is one instance, fit for the next file after a damaged one.
import type { Group } from "h5wasm";
import { opening } from "../bytes.js";
import { malformed } from "../refusals.js";
import { loadH5wasm } from "./h5wasm.js";

export type Library = Awaited<ReturnType<typeof loadH5wasm>>;
export type Runtime = Awaited<Library["ready"]>;

type Stream = ReturnType<Runtime["FS"]["open"]> | null;
type CCall = (name: string, returns: null, types: string[], values: string[]) => void;

const FILE = "/file.h5";
const DEVICES = ["null", "tty", "tty1", "random", "urandom", "stdin", "stdout", "stderr"];
/** Standard input, output and error. */
const STANDARD_STREAMS = 3;

export const damagedHdf5 = () => malformed("The HDF5 file is damaged or truncated.");

/** Runs `read` on the root of the file in `bytes`. */
export type WithFile = <T>(bytes: Uint8Array, read: (root: Group) => T) => T;

let loading: Promise<{ library: Library; runtime: Runtime; withFile: WithFile }> | undefined;

export function loadLibrary() {
  loading ??= loadH5wasm().then(async (library) => {
    const runtime = await library.ready;
    // Without this, a read that fails leaves stale memory as its result.
    runtime.activate_throwing_error_handler();
    // An array that is stored outside its file must not come from the emulated devices either.
    for (const device of DEVICES) runtime.FS.unlink(`/dev/${device}`);
    // All that is in use lies below a large new block.
    const top = runtime._malloc(1 << 20);
    runtime._free(top);
    const fresh = runtime.HEAPU8.slice(0, top + 64);
    const withFile: WithFile = (bytes, read) => {
      try {
        return keepingStack(runtime, () => read(openBytes(library, runtime, bytes)));
      } finally {
        // This closes the file, and undoes whatever a damaged one did to the library's memory.
        runtime.HEAPU8.set(fresh);
        const { streams } = runtime.FS as unknown as { streams: Stream[] };
        for (const stream of streams.slice(STANDARD_STREAMS)) if (stream) runtime.FS.close(stream);
      }
    };
    return { library, runtime, withFile };
  });
  return loading;
}

/** Once it is open, the file has no name by which a link could find it. */
function openBytes(library: Library, { FS }: Runtime, { buffer, byteOffset, length }: Uint8Array) {
  // The last argument lends the bytes instead of copying them.
  FS.write(FS.open(FILE, "w"), new Uint8Array(buffer, byteOffset, length), 0, length, 0, true);
  try {
    return new library.File(FILE, "r");
  } finally {
    FS.unlink(FILE);
  }
}

/**
 * An error that is thrown through WebAssembly leaves its frames on the C stack, until that overflows.
 * `ccall` resets the stack after a call with a string, and calls whatever the module has by a name.
 */
function keepingStack<T>(runtime: Runtime, run: () => T): T {
  let outcome = (): T => {
    throw damagedHdf5();
  };
  const _guarded = () => {
    try {
      const result = run();
      outcome = () => result;
    } catch (error) {
      outcome = () => {
        throw error;
      };
    }
  };
  const module = Object.assign(runtime, { _guarded }) as unknown as { ccall: CCall };
  module.ccall("guarded", null, ["string"], [""]);
  return outcome();
}

/** Refuses a global heap whose objects do not follow each other, as the library would loop for ever. */
export function checkHeaps(bytes: Uint8Array): void {
  const [header, letterG] = [16, 0x47];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const sizeAt = (at: number) => Number(view.getBigUint64(at + 8, true));
  for (let at = bytes.indexOf(letterG); at >= 0; at = bytes.indexOf(letterG, at + 1)) {
    if (bytes[at + 4] !== 1 || opening(bytes.subarray(at), 4) !== "GCOL") continue;
    // Five bytes may match by chance in a large array, but then no heap of a sound size follows.
    const end = at + header <= bytes.length ? at + view.getUint32(at + 8, true) : Infinity;
    if (end > bytes.length) continue;
    for (let object = at + header; object + header <= end; ) {
      // Object 0 is the free space, whose size includes its header.
      const isFree = view.getUint16(object, true) === 0;
      const size = isFree ? sizeAt(object) : header + 8 * Math.ceil(sizeAt(object) / 8);
      if (size < header || object + size > end) throw damagedHdf5();
      object += size;
    }
    at = Math.max(at, end - 1);
  }
}
