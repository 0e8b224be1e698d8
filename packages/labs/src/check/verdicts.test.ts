import { expect, test } from 'vitest';
import { same, withFigures } from './verdicts.js';

test('small values are shown whole', () => {
  expect(same('It is refused', { status: 503 }, { status: 201 })).toEqual({
    says: 'It is refused',
    met: false,
    expected: '{ status: 503 }',
    actual: '{ status: 201 }',
  });
});

test('large values are shown where they first differ', () => {
  const players = Array.from({ length: 500 }, (_, wealth) => ({ wealth }));
  expect(same('', { players }, { players: players.with(321, { wealth: 0 }) })).toMatchObject({
    expected: 'players[321]: { wealth: 321 }',
    actual: 'players[321]: { wealth: 0 }',
  });
  expect(same('', players, players.slice(0, 499)).actual).toBe('[499]: nothing');
});

test('an unmet condition names the measures that it read, and no others', () => {
  const lab: any = {
    measures: { rounds: { label: 'Rounds' }, p50: { label: 'Time', unit: 'ms' } },
    fixed: { expect: { Quick: ({ rounds }) => rounds <= 2 } },
  };
  expect(
    withFigures(lab, { says: 'Quick', met: false }, { rounds: 3, p50: 9 }, { rounds: 2, p50: 5 }),
  ).toMatchObject({
    expected: 'Rounds: 2 (the fixed version)',
    actual: 'Rounds: 3',
  });
});
