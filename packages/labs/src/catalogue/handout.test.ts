import { expect, test } from 'vitest';
import { parseHandout } from './handout.js';

const README = `# A title

## The symptom

Slow, and \`a < b\`
on two lines.

## The cause

<details><summary>The disk</summary>

No. It is idle.

</details>
<details><summary>The loop</summary>

Yes. It runs twice.

</details>

## Hints

<details><summary>Hint 1</summary>

Read [\`sdk.ts\`](sdk.ts).

</details>
<details><summary>Hint 2</summary>

Then run it.

</details>

## The fix

<details><summary>Show the fix</summary>

The lesson.

More about it.

</details>
`;

test.for(['\n', '\r\n'])('reads the texts of a handout whose lines end in %j', (ending) => {
  expect(parseHandout(README.replaceAll('\n', ending))).toEqual({
    title: 'A title',
    question: '',
    symptom: 'Slow, and `a < b` on two lines.',
    causes: [
      { says: 'The disk', isRight: false, why: 'It is idle.' },
      { says: 'The loop', isRight: true, why: 'It runs twice.' },
    ],
    hints: ['Read `sdk.ts`.', 'Then run it.'],
    lesson: 'The lesson.',
  });
});

test.for(['## The symptom', '## Hints', '## The fix'])('a handout without %s says so', (heading) => {
  expect(() => parseHandout(README.replace(heading, '## Other'))).toThrow(heading);
});

test.for(['Maybe.', 'No.'])(
  'a choice of causes whose right one starts with %j says what it lacks',
  (word) => {
    expect(() => parseHandout(README.replace('Yes.', word))).toThrow('## The cause');
  },
);
