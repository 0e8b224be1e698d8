// Runs a lab's file under the name of the shop's file that it stands for, as a bad deployment would. No stack or
// attribute then names the lab. Every service of an incident has this preload, so that it marks none of them.
import { readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { pathToFileURL } from 'node:url';

const { SPANLAB_REPLACED: replaced, SPANLAB_REPLACEMENT: replacement } = process.env;

if (replaced && replacement) {
  const [shopUrl, labUrl] = [pathToFileURL(replaced).href, pathToFileURL(replacement).href];
  registerHooks({
    resolve: (specifier, context, next) =>
      next(specifier, context.parentURL === shopUrl ? { ...context, parentURL: labUrl } : context),
    load: (url, context, next) =>
      url === shopUrl
        ? { format: 'module', source: readFileSync(replacement), shortCircuit: true }
        : next(url, context),
  });
}
