import { parseArgs } from 'node:util';
import { type DiagnoseOptions, type Finding, InputError, type RuleId, type Tuning } from '@spanlab/doctor';
import { at, checkTuning, decodeText, parseJson, SEVERITIES } from '@spanlab/doctor/report';
import { readBaseline } from './baseline.js';
import { isFile, isProgram, readFileInput, writable } from './files.js';
import { isUrl } from './inputs.js';

export const HELP = `Usage: spanlab doctor -- COMMAND...         Run a command, such as your tests, and judge its traces
       spanlab doctor FILE...|URL|-         Say what is wrong in traces, and how to fix it
       spanlab doctor --setup [DIR]         Check a project's packages and OTEL_* settings
       spanlab doctor --compare OLD NEW     Show what changed for each route
       spanlab doctor --listen [--port N]   Receive OTLP over HTTP or gRPC, and print findings as they appear

Input is OTLP (JSON, JSON Lines or protobuf), Jaeger JSON, Zipkin JSON or a console exporter's output, in files,
folders, globs or archives, up to 1 GiB each, or 2 GiB of plain JSON. "-" is standard input. A URL is that of a
Jaeger or an inspector, or of one trace in it.

Options:
  --format FORMAT        text, json, sarif or html. --json is short for --format json
  --output FILE          Write the report to this file, and print it as text
  --baseline FILE        Fail only on findings that this earlier JSON or SARIF report lacks
  --fail-on LIST         Exit 1 only for these: a severity (error, warning, info) and all above it,
                         rule ids, or "never". The default is any finding
  --off LIST             Switch rules off
  --set RULE.NAME=VALUE  Change a threshold or a severity, as in slow-query.minMs=100
  --ignore LIST          Accept the findings with these ids
  --config FILE          Read "rules" and "ignore" from a JSON file
  --complete             The input holds every span: none is on its way, none was sampled out
  --jobs                 Apply the speed rules to jobs and consumers too
  --port N               The port for --listen (default 4318; 0 takes a free one)
  --host ADDRESS         The address for --listen (default 127.0.0.1)

Exit codes: 0 no findings, 1 findings, 2 unreadable input, no spans or a wrong option. If the command after --
fails, the doctor exits with its code.`;

const FORMATS = ['text', 'json', 'sarif', 'html'] as const;

export interface Options {
  mode: 'diagnose' | 'wrap' | 'setup' | 'compare' | 'listen' | 'help';
  /** For `wrap`, the command and its arguments. */
  inputs: string[];
  format: (typeof FORMATS)[number];
  output: string | undefined;
  /** Whether standard output is to hold one document, and nothing else. */
  isStdoutTaken: boolean;
  /** The ids of the findings that fail nothing. */
  baseline: Set<string> | undefined;
  diagnosis: DiagnoseOptions;
  fails(finding: Finding): boolean;
  host: string;
  port: number;
}

const FLAG = { type: 'boolean', default: false } as const;
const LIST = { type: 'string', multiple: true } as const;
const OPTIONS = {
  help: { ...FLAG, short: 'h' },
  setup: FLAG,
  compare: FLAG,
  listen: FLAG,
  json: FLAG,
  complete: FLAG,
  jobs: FLAG,
  'fail-on': LIST,
  off: LIST,
  set: LIST,
  ignore: LIST,
  config: { type: 'string' },
  format: { type: 'string' },
  output: { type: 'string' },
  baseline: { type: 'string' },
  host: { type: 'string' },
  port: { type: 'string' },
} as const;

type Parsed = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

export async function readOptions(args: string[]): Promise<Options> {
  const { values, positionals: inputs } = parse(args);
  const modes = (['setup', 'compare', 'listen'] as const).filter((mode) => values[mode]);
  const mode = values.help ? 'help' : (modes[0] ?? (isCommand(args, inputs) ? 'wrap' : 'diagnose'));
  const format = FORMATS.find((name) => name === (values.format ?? (values.json ? 'json' : 'text')));
  const { host = '127.0.0.1', port = '4318' } = values;

  if (modes.length > 1) throw new InputError(`--${modes.join(' and --')} cannot be used together`);
  if (!format) throw new InputError(`--format takes ${FORMATS.join(', ')}`);
  if (values.json && format !== 'json')
    throw new InputError(`--json and --format ${format} cannot be used together`);
  if (mode === 'wrap' && inputs.length === 0)
    throw new InputError('name a command after --, as in -- npm test');
  if (mode === 'setup' && inputs.length > 1) throw new InputError('--setup takes one folder');
  if (mode === 'compare' && inputs.length !== 2)
    throw new InputError('--compare takes two inputs: before and after');
  if (mode === 'listen' && inputs.length > 0)
    throw new InputError('--listen takes no input. Give a port with --port');
  if (!values.listen && (values.port ?? values.host))
    throw new InputError('--port and --host belong to --listen');
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new InputError('--port should be a number from 0 to 65535');
  if (mode !== 'wrap' && inputs.filter((input) => input === '-').length > 1)
    throw new InputError('standard input can be read only once');

  return {
    mode,
    inputs,
    format,
    output: values.output === undefined ? undefined : writable(values.output),
    isStdoutTaken: format !== 'text' && values.output === undefined,
    baseline: values.baseline === undefined ? undefined : await readBaseline(values.baseline),
    diagnosis: { ...(await tuningOf(values)), complete: values.complete, jobs: values.jobs },
    fails: failureTest(itemsOf(values['fail-on'] ?? ['info'])),
    host,
    port: Number(port),
  };
}

function parse(args: string[]): Parsed {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new InputError(`${(error as Error).message.split(/\.\s/)[0]}. See --help`);
  }
}

/** `--` also ends the options before files, so what follows is a command unless it begins with an input. */
function isCommand(args: string[], positionals: string[]): boolean {
  const after = args.indexOf('--') + 1;
  if (after === 0 || args.length - after !== positionals.length) return false;
  const [first = ''] = positionals;
  if (first === '-' || isUrl(first)) return false;
  const isTraceFile = /\.(?:json|jsonl|ndjson|pb|binpb|gz|zst|zip|log|txt)$/i.test(first);
  return !isTraceFile && (!isFile(first) || isProgram(first));
}

function itemsOf(lists: string[] = []): string[] {
  return lists.flatMap((list) => list.split(',')).map((item) => item.trim());
}

/** The command line wins over the file. */
async function tuningOf({ config, off, set = [], ignore }: Parsed['values']): Promise<Tuning> {
  const saved = config === undefined ? {} : await readConfig(config);
  const rules = new Map(Object.entries(saved.rules ?? {}));
  for (const setting of set) {
    const [, rule, name = '', value = ''] = /^([\w-]+)\.(\w+)=(.+)$/.exec(setting) ?? [];
    if (!rule) throw new InputError('--set takes RULE.NAME=VALUE, as in slow-query.minMs=100');
    const known = rules.get(rule);
    rules.set(rule, {
      ...(typeof known === 'object' && known),
      [name]: name === 'severity' ? (value as never) : Number(value),
    });
  }
  for (const rule of itemsOf(off)) rules.set(rule, false);
  const tuning = { rules: Object.fromEntries(rules), ignore: [...(saved.ignore ?? []), ...itemsOf(ignore)] };
  checkTuning(tuning);
  return tuning;
}

async function readConfig(file: string): Promise<Tuning> {
  const content = await readFileInput(file);
  return at(file, () => {
    const source = decodeText(content);
    if (source.trim() === '')
      throw new InputError('the file is empty. It should be an object with "rules", "ignore" or both');
    const config = parseJson(source);
    if (
      typeof config !== 'object' ||
      !config ||
      Object.keys(config).some((key) => key !== 'rules' && key !== 'ignore')
    ) {
      throw new InputError('it should be an object with "rules", "ignore" or both');
    }
    checkTuning(config);
    return config;
  });
}

function failureTest(items: string[]): Options['fails'] {
  const levels = items.map((item) => SEVERITIES.findIndex((severity) => severity === item));
  const rules = items.filter((item, index) => levels[index] === -1 && item !== 'never') as RuleId[];
  at('--fail-on takes error, warning, info, never or a rule', () => {
    checkTuning({ rules: Object.fromEntries(rules.map((rule) => [rule, true])) });
  });
  return ({ rule, severity }) => rules.includes(rule) || SEVERITIES.indexOf(severity) <= Math.max(...levels);
}
