import { randomUUID } from 'node:crypto';
import type { CheckResult, Lab, LabResult, Run, SideResult } from '@spanlab/labs';

/** `run` shows the lab's two sides, and `check` grades the attendee's file. */
export type Task = 'run' | 'check';
type AnyRun = Run<LabResult | CheckResult>;

export type Execute = (
  lab: Lab,
  options: { signal: AbortSignal; onProgress(message: string): void; onBroken(side: SideResult): void },
  task: Task,
) => Promise<LabResult | CheckResult>;

interface Entry {
  lab: Lab;
  task: Task;
  run: AnyRun;
}

interface Lane {
  waiting: Entry[];
  working?: Promise<void>;
}

/** A result holds two traces of up to a few megabytes. */
const FINISHED_RUNS_KEPT = 30;

/**
 * Runs one request lab and one set-up lab at a time, so that runs do not disturb each other's evidence and
 * a quick lab never waits behind one that starts processes. All who ask for a lab while a run of it waits
 * share that run, so however large the room, the queue holds at most one run and one check for each lab.
 * A check reads the file when its turn comes, so a shared one grades the latest save.
 */
export class RunQueue {
  private readonly lanes: Record<Lab['switches'], Lane> = {
    request: { waiting: [] },
    process: { waiting: [] },
  };
  private readonly runs = new Map<string, AnyRun>();
  private readonly finished: string[] = [];
  private readonly closing = new AbortController();

  constructor(private readonly execute: Execute) {}

  /** Returns the run's id. */
  add(lab: Lab, task: Task = 'run'): string {
    const lane = this.lanes[lab.switches];
    const shared = lane.waiting.find((entry) => entry.lab.id === lab.id && entry.task === task);
    if (shared) return shared.run.runId;

    const run: AnyRun = {
      runId: randomUUID(),
      labId: lab.id,
      state: 'queued',
      place: lane.waiting.length + 1,
    };
    this.runs.set(run.runId, run);
    lane.waiting.push({ lab, task, run });
    lane.working ??= this.work(lane);
    return run.runId;
  }

  get(runId: string): AnyRun | undefined {
    return this.runs.get(runId);
  }

  /** Fails every run, and resolves once their processes have stopped. */
  async close(): Promise<void> {
    this.closing.abort(new Error('The lab server is shutting down.'));
    await Promise.all(Object.values(this.lanes).map((lane) => lane.working));
  }

  private async work(lane: Lane): Promise<void> {
    for (let next = lane.waiting.shift(); next; next = lane.waiting.shift()) {
      for (const { run } of lane.waiting) run.place--;
      await this.perform(next);
    }
    lane.working = undefined;
  }

  private async perform({ lab, task, run }: Entry): Promise<void> {
    const { signal } = this.closing;
    run.state = 'running';
    run.place = 0;
    try {
      signal.throwIfAborted();
      run.result = await this.execute(
        lab,
        {
          signal,
          onProgress: (message) => (run.progress = message),
          onBroken: (side) => (run.broken = side),
        },
        task,
      );
      run.state = 'done';
    } catch (error) {
      run.error = error instanceof Error ? error.message : String(error);
      run.state = 'failed';
    }
    delete run.progress;
    delete run.broken;

    this.finished.push(run.runId);
    for (const old of this.finished.splice(0, this.finished.length - FINISHED_RUNS_KEPT))
      this.runs.delete(old);
  }
}
