import { randomInt, randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import {
  type Incident,
  type IncidentSolution,
  type IncidentVerdict,
  isEdited,
  type Lab,
  type LabStack,
  playIncident,
  startInspector,
  summarize,
} from '@spanlab/labs';
import { Refusal } from '../refusal.js';

export type Fault = Lab & Required<Pick<Lab, 'incident'>>;

/** How long its telemetry can be read after an incident has ended. */
const AFTERMATH_MS = 15 * 60_000;

interface Current {
  fault: Fault;
  incident: Incident;
  inspectorUrl?: string;
  /** Stops the shop and its traffic. */
  ending: AbortController;
  /** Stops the inspector too. */
  forgetting: AbortController;
  done?: Promise<void>;
}

/** Runs one incident at a time, which the whole room shares. Each person answers for themselves. */
export class IncidentDesk {
  readonly faults: Fault[];
  private current?: Current;

  constructor(
    labs: Lab[],
    private readonly stack: LabStack,
  ) {
    this.faults = labs.filter((lab): lab is Fault => lab.incident !== undefined);
  }

  get incident(): Incident | undefined {
    return this.current?.incident;
  }

  get inspectorUrl(): string | undefined {
    return this.incident?.hasTelemetry ? this.current?.inspectorUrl : undefined;
  }

  start(seconds: number, fault = this.pick()): Incident {
    const before = this.current;
    if (before && isUnderWay(before.incident))
      throw new Refusal(409, 'An incident is under way. Join it, or end it first.');
    const incident: Incident = { id: randomUUID(), state: 'starting', hasTelemetry: false };
    const current: Current = {
      fault,
      incident,
      ending: new AbortController(),
      forgetting: new AbortController(),
    };
    current.done = forget(before)
      .then(() => this.run(current, seconds))
      .catch((error: Error) => {
        if (current.ending.signal.aborted) return;
        Object.assign(incident, { state: 'failed', error: error.message, hasTelemetry: false });
      });
    this.current = current;
    return incident;
  }

  end(current = this.current): void {
    if (!current || !isUnderWay(current.incident)) return;
    const { incident, fault, ending } = current;
    const solution = incident.state === 'running' ? solutionOf(fault) : undefined;
    Object.assign(incident, { state: 'ended', endsAtMs: Date.now(), solution });
    ending.abort();
  }

  /** Without an answer, the caller gives up. */
  judge(id: string, answer?: { service: string; cause: string }): IncidentVerdict {
    const { incident, fault } = this.current ?? {};
    if (!fault || incident?.id !== id || incident.startedAtMs === undefined)
      throw new Refusal(409, 'That incident is not the present one. Reload the page.');
    const solution = solutionOf(fault);
    const [isServiceRight, isCauseRight] = [
      answer?.service === solution.service,
      answer?.cause === solution.cause,
    ];
    const isRight = isServiceRight && isCauseRight;
    const tookMs = Date.now() - incident.startedAtMs;
    return { isRight, isServiceRight, isCauseRight, tookMs, ...((isRight || !answer) && { solution }) };
  }

  /** Resolves once its processes have stopped and its databases are gone. */
  close(): Promise<void> {
    return forget(this.current);
  }

  /** Not the last one again, and none whose original file is itself a fix, as in an image built after an edit. */
  private pick(): Fault {
    const faulty = this.faults.filter((lab) => isEdited(lab) || !summarize(lab).grade?.passes);
    const others = faulty.filter((lab) => lab !== this.current?.fault);
    const choice = others.length > 0 ? others : faulty;
    if (choice.length === 0)
      throw new Refusal(409, 'No lab has a fault to start. Restore the labs, and build again.');
    return choice[randomInt(choice.length)] as Fault;
  }

  private async run(current: Current, seconds: number): Promise<void> {
    const { fault, incident, ending, forgetting } = current;
    const inspector = await startInspector({}, ending.signal);
    current.inspectorUrl = inspector.url;
    let timer: NodeJS.Timeout | undefined;
    const onRunning = (): void => {
      ending.signal.throwIfAborted();
      const startedAtMs = Date.now();
      const times = { startedAtMs, endsAtMs: startedAtMs + seconds * 1000 };
      Object.assign(incident, {
        state: 'running',
        complaint: fault.incident.complaint,
        hasTelemetry: true,
        ...times,
      });
      timer = setTimeout(() => this.end(current), seconds * 1000);
    };
    try {
      await playIncident(fault, { stack: this.stack, signal: ending.signal, inspector, onRunning });
      await pause(AFTERMATH_MS, undefined, { signal: forgetting.signal }).catch(() => undefined);
    } finally {
      clearTimeout(timer);
      incident.hasTelemetry = false;
      await inspector.stop();
    }
  }
}

export function isUnderWay({ state }: Incident): boolean {
  return state === 'starting' || state === 'running';
}

async function forget(current: Current | undefined): Promise<void> {
  current?.ending.abort();
  current?.forgetting.abort();
  await current?.done;
}

function solutionOf({ id, title, app, incident: { cause, firstSeenIn, way } }: Fault): IncidentSolution {
  return { service: app, cause, lab: { id, title }, firstSeenIn, way };
}
