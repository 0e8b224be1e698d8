import { expect, test } from 'vitest';
import { seededPlayer } from './seeded-player.js';

test('generated players never share a name or an id', () => {
  const players = Array.from({ length: 20_000 }, (_, at) => seededPlayer(at + 1));
  expect(new Set(players.map((player) => player.username)).size).toBe(players.length);
  expect(new Set(players.map((player) => player.id)).size).toBe(players.length);
});
