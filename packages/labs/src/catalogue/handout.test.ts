import { expect, test } from 'vitest';
import { parseHandout } from './handout.js';

const README = `# A title

## The symptom

Slow, and \`a < b\`
on two lines.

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
    symptom: 'Slow, and `a < b` on two lines.',
    hints: ['Read `sdk.ts`.', 'Then run it.'],
    lesson: 'The lesson.',
  });
});

test.for(['## The symptom', '## Hints', '## The fix'])('a handout without %s says so', (heading) => {
  expect(() => parseHandout(README.replace(heading, '## Other'))).toThrow(heading);
});
