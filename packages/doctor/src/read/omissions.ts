import { InputError, placed } from '../input-error.js';
import type { Skipped } from '../model.js';
import { counted, quoted } from '../wording.js';

const NAMED_FILES = 3;

/** Input that holds no telemetry at all, as opposed to telemetry that is damaged. */
export class ForeignInput extends InputError {}

/** What reading passed over, for the report to say. */
export class Omissions {
  otherLines = 0;
  /** Inputs whose last record was cut off. */
  cutRecords = 0;
  readonly #foreignFiles: string[] = [];

  /** Reads one file of a folder or an archive, which may well hold something else. */
  readMember(name: string, read: () => void): void {
    try {
      read();
    } catch (error) {
      if (error instanceof ForeignInput) this.#foreignFiles.push(name);
      else throw placed(name, error);
    }
  }

  list(): Skipped[] {
    const files = this.#foreignFiles;
    const names =
      files.slice(0, NAMED_FILES).map(quoted).join(', ') + (files.length > NAMED_FILES ? ', …' : '');
    return [
      {
        id: 'cut-off',
        count: this.cutRecords,
        reason: `The last record of ${counted(this.cutRecords, 'input')}: it is cut off, and may still be being written.`,
      },
      {
        id: 'other-lines',
        count: this.otherLines,
        reason: `${counted(this.otherLines, 'line')} of other output between the records.`,
      },
      {
        id: 'other-files',
        count: files.length,
        reason: `${counted(files.length, 'file')} with no telemetry: ${names}.`,
      },
    ].flatMap((skipped) => (skipped.count > 0 ? { ...skipped, rules: [] } : []));
  }
}
