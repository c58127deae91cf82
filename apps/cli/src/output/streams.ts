/** How a write fails when its reader has left: a pipe such as `head`, or a socket. */
const READER_LEFT = ["EPIPE", "ECONNRESET", "EOF"];

/**
 * Keeps a failure of stdout or stderr from ending the run, which may still have files to write.
 * Returns a function that waits for both, and tells whether the result went to all who wanted it.
 */
export function watchStreams(): () => Promise<boolean> {
  let failure: NodeJS.ErrnoException | undefined;
  process.stdout.on("error", (error) => {
    failure ??= error;
  });
  // There is nowhere left to report this one.
  process.stderr.on("error", () => {});
  return async () => {
    await written(process.stdout, "");
    const lost = failure && !READER_LEFT.includes(failure.code ?? "") ? failure : null;
    const complaint = lost && `Error: Cannot write the result: ${lost.message}. Free some space.\n`;
    await written(process.stderr, complaint ?? "");
    return !lost;
  };
}

/** A stream emits its error only after the callback of the write. */
function written(stream: NodeJS.WriteStream, text: string): Promise<void> {
  return new Promise((resolve) => stream.write(text, () => setImmediate(resolve)));
}
