// This file also runs on Node's loader thread, so it imports nothing.

/** What an ES module publishes, as its last statement. */
export interface ImportReport {
  url: string;
  exports: Record<string, unknown>;
  setters: Record<string, (value: unknown) => void>;
}

export const IMPORT_CHANNEL = 'spanlab.module.imported';

/**
 * Makes an ES module hand over its own exports when it has run. The module keeps its URL, its line numbers
 * and its live bindings, which a wrapper module around it would not.
 */
export function withReport(source: unknown, url: string, replaced: string[]): string {
  let text = typeof source === 'string' ? source : new TextDecoder().decode(source as Uint8Array);
  // A test runner can start this package once for each file, in one process.
  if (text.includes('__spanlabExports')) return text;
  // `export default name` copies the value, where `export { name as default }` follows the variable.
  if (replaced.includes('default')) {
    text = text.replace(/^export default ([\w$]+);?[ \t]*$/m, 'export { $1 as default };');
  }
  const setters = replaced.flatMap((name) => {
    const variable = variableOf(name, text);
    // The spaces keep every column where it was.
    text = text.replace(/^(export )?const ([\w$]+) =/gm, (line, _exported, declared) =>
      declared === variable ? line.replace('const', 'let  ') : line,
    );
    return variable ? [`${JSON.stringify(name)}(__spanlabValue) { ${variable} = __spanlabValue; }`] : [];
  });
  const own = JSON.stringify(url);
  const channel = `globalThis.process.getBuiltinModule('node:diagnostics_channel').channel('${IMPORT_CHANNEL}')`;
  const report = `{ url: ${own}, exports: __spanlabExports, setters: { ${setters.join(', ')} } }`;
  return `${text}\n;import * as __spanlabExports from ${own}; ${channel}.publish(${report});\n`;
}

function variableOf(name: string, text: string): string | undefined {
  for (const [, list = ''] of text.matchAll(/\bexport\s*\{([^}]*)\}(?!\s*from)/g)) {
    for (const item of list.split(',')) {
      const [variable = '', exported = variable] = item.trim().split(/\s+as\s+/);
      if (exported === name && /^[\w$]+$/.test(variable)) return variable;
    }
  }
  if (name !== 'default') return name;
  return /^export default (?:async function|function|class) (?!extends\b)([\w$]+)/m.exec(text)?.[1];
}
