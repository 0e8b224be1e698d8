import { createHash } from 'node:crypto';
import type { RuleId } from './model.js';

export function findingId(rule: RuleId, fault: string): string {
  return `${rule}-${createHash('sha256').update(fault).digest('hex').slice(0, 8)}`;
}
