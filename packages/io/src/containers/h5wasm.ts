/**
 * The HDF5 library, as WebAssembly. This is its build for browsers, whose only file system is in
 * memory: whatever a file links to, the library cannot reach it.
 */
export function loadH5wasm() {
  return import("h5wasm");
}
