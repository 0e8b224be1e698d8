import { loadCatalogue } from '@spanlab/labs';
import { CommanderError } from 'commander';
import { parseRequest } from './request.js';
import { describeMachine } from './report/machine.js';
import { type Report, toJson } from './report/report.js';
import { saveReport } from './report/save.js';
import { toText } from './report/text.js';
import { measureAll } from './sections.js';

const INTERRUPTED = 130;

/** Exits 0 when everything was measured, met or not; 1 when something could not be; 2 for a bad option. */
async function main(args: string[], signal: AbortSignal): Promise<number> {
  const catalogue = await loadCatalogue();
  const request = parseRequest(args, catalogue);
  const startedAt = new Date();
  const progress = (message: string): void => {
    const seconds = Math.round((Date.now() - startedAt.getTime()) / 1000);
    console.error(`[${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}] ${message}`);
  };

  const report: Report = {
    date: startedAt.toISOString(),
    machine: describeMachine(),
    sizes: request.sizes,
    sections: [],
    failures: [],
  };
  const labIds = catalogue.map((lab) => lab.id);
  let saved: string[] = [];
  for await (const outcome of measureAll(request, { ...request.sizes, signal, progress })) {
    if ('error' in outcome) {
      report.failures.push(outcome);
      progress(`${outcome.id} could not be measured: ${outcome.error}`);
    } else {
      report.sections.push(outcome);
      if (!request.json) console.log(`\n${toText(outcome)}\n`);
    }
    // After each section, so that an interrupted run keeps what it has measured.
    if (report.sections.length > 0) saved = await saveReport(report, request, labIds);
  }

  if (request.json) console.log(toJson(report));
  for (const file of saved) console.error(`Wrote ${file}`);
  if (signal.aborted) return INTERRUPTED;
  return report.failures.length > 0 ? 1 : 0;
}

const interrupt = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM'])
  process.on(signal, () => interrupt.abort(new Error('Interrupted.')));

process.exitCode = await main(process.argv.slice(2), interrupt.signal).catch((error: unknown) => {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  console.error(error instanceof Error ? error.message : error);
  return 1;
});
