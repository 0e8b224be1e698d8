// CommonJS, because `__dirname` is the one way to ask that compiles for both module systems.

/** The path of one of this package's built files, or nothing when the package is inside a bundle. */
export function ownFile(relative: string): string | undefined {
  if (typeof __dirname !== 'string') return undefined;
  const fs = process.getBuiltinModule('node:fs');
  const path = process.getBuiltinModule('node:path');
  return fs.existsSync(path.join(__dirname, 'own-file.cjs')) ? path.join(__dirname, relative) : undefined;
}
