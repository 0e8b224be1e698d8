import { parseArgs } from 'node:util';
import { type DiagnoseOptions, type Finding, InputError, type RuleId, type Tuning } from '@spanlab/doctor';
import { at, checkTuning, decodeText, parseJson, SEVERITIES } from '@spanlab/doctor/report';
import { readFileInput } from './files.js';

export const HELP = `Usage: spanlab doctor FILE...|URL|-         Say what is wrong in traces, and how to fix it
       spanlab doctor --setup [DIR]         Check a project's packages and OTEL_* settings
       spanlab doctor --compare OLD NEW     Show what changed for each route
       spanlab doctor --listen [--port N]   Receive OTLP over HTTP and print findings as they appear

Input is OTLP (JSON, JSON Lines or protobuf), Jaeger JSON or Zipkin JSON, gzipped or not, up to 256 MiB.
"-" is standard input. A URL is that of a Jaeger or an inspector, or of one trace in it.

Options:
  --json                 Print one JSON document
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

Exit codes: 0 no findings, 1 findings, 2 unreadable input or a wrong option.`;

export interface Options {
  mode: 'diagnose' | 'setup' | 'compare' | 'listen' | 'help';
  inputs: string[];
  json: boolean;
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
  host: { type: 'string' },
  port: { type: 'string' },
} as const;

type Parsed = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

export async function readOptions(args: string[]): Promise<Options> {
  const { values, positionals: inputs } = parse(args);
  const modes = (['setup', 'compare', 'listen'] as const).filter((mode) => values[mode]);
  const mode = values.help ? 'help' : (modes[0] ?? 'diagnose');
  const { host = '127.0.0.1', port = '4318' } = values;

  if (modes.length > 1) throw new InputError(`--${modes.join(' and --')} cannot be used together`);
  if (mode === 'setup' && inputs.length > 1) throw new InputError('--setup takes one folder');
  if (mode === 'compare' && inputs.length !== 2)
    throw new InputError('--compare takes two inputs: before and after');
  if (mode === 'listen' && inputs.length > 0)
    throw new InputError('--listen takes no input. Give a port with --port');
  if (!values.listen && (values.port ?? values.host))
    throw new InputError('--port and --host belong to --listen');
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new InputError('--port should be a number from 0 to 65535');
  if (inputs.filter((input) => input === '-').length > 1)
    throw new InputError('standard input can be read only once');

  return {
    mode,
    inputs,
    json: values.json,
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
    const config = parseJson(decodeText(content));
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
