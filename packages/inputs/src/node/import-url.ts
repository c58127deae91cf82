/**
 * Imports a user's module. It has a file of its own so that the command's bundle can leave it out:
 * code that runs from saved bytecode cannot call `import()`.
 */
export function importUrl(url: string): Promise<Record<string, unknown>> {
  return /\.[cm]?ts$/i.test(url) ? importTypeScript(url) : import(/* @vite-ignore */ url);
}

/** Through jiti on every version of Node, so that a plugin means the same on all of them. */
async function importTypeScript(url: string): Promise<Record<string, unknown>> {
  const { createJiti } = await import("jiti");
  // Its cache would be code in a temporary folder, which the users of a cluster share.
  const jiti = createJiti(url, { fsCache: false, interopDefault: false });
  try {
    return await jiti.import(url);
  } catch (thrown) {
    // A syntax error has its place on a second line.
    if (!(thrown instanceof Error) || !thrown.message.startsWith("ParseError")) throw thrown;
    throw new SyntaxError(thrown.message.replace(/\.?\s*\n\s*/, " at "), { cause: thrown });
  }
}
