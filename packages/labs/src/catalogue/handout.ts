import type { Handout } from '../lab.js';
import type { Cause } from '../protocol.js';

/** Reads a lab's README.md, which is the only copy of these texts. `labs/README.md` describes its sections. */
export function parseHandout(markdown: string): Handout {
  const text = markdown.replaceAll('\r\n', '\n');
  const sections = text.split(/^## /m);
  const section = (heading: string): string =>
    sections.find((part) => part.startsWith(`${heading}\n`))?.slice(heading.length) ?? '';

  const hints = folded(section('Hints')).map(prose);
  const [lesson = ''] = folded(section('The fix'))[0]?.trim().split('\n\n') ?? [];
  return {
    title: required(/^# (.+)$/m.exec(text)?.[1]?.trim(), 'a title, as "# Title"'),
    symptom: required(prose(section('The symptom')), 'a section "## The symptom"'),
    question: prose(section('The cause').split('<details>')[0] ?? ''),
    causes: causesIn(section('The cause')),
    hints: required(hints, 'a section "## Hints", with each hint in a <details>'),
    lesson: required(prose(lesson), 'a section "## The fix", whose <details> starts with the lesson'),
  };
}

function causesIn(markdown: string): Cause[] {
  const causes = [...markdown.matchAll(/<summary>(.*?)<\/summary>(.*?)<\/details>/gs)].map(
    ([, says = '', answer = '']) => {
      const [, word, why = ''] = /^(Yes|No)\. (.+)/.exec(prose(answer)) ?? [];
      required(word, 'each answer under "## The cause" to start with "Yes." or "No.", and to go on with why');
      return { says: prose(says), isRight: word === 'Yes', why };
    },
  );
  if (causes.length > 0)
    required(
      causes.filter(({ isRight }) => isRight),
      'a "Yes." under "## The cause"',
    );
  return causes;
}

function folded(markdown: string): string[] {
  return [...markdown.matchAll(/<\/summary>(.*?)<\/details>/gs)].map(([, content = '']) => content);
}

/** One line, without the links' targets: they lead to files, which a page cannot open. */
function prose(markdown: string): string {
  return markdown
    .replace(/\[([^\]]+)\]\([^)\s]+\)/g, '$1')
    .replace(/\s+/g, ' ')
    .trim();
}

function required<T extends { length: number }>(value: T | undefined, what: string): T {
  if (!value?.length) throw new Error(`Its README.md needs ${what}.`);
  return value;
}
