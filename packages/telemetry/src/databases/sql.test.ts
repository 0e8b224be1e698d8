import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeSql } from './sql.js';

test.each([
  ['SELECT "public"."User"."id" FROM "public"."User" WHERE id = $1', 'SELECT', 'User'],
  ['/* report */ select extract(year from placed) from shop.orders o', 'SELECT', 'orders'],
  ['INSERT INTO orders(id) VALUES ($1)', 'INSERT', 'orders'],
  ['UPDATE ONLY stock SET units = units - 1', 'UPDATE', 'stock'],
  ["SELECT 'from nowhere'", 'SELECT', undefined],
  ['BEGIN', 'BEGIN', undefined],
])('names the operation and table of %s', (sql, operation, table) => {
  expect(describeSql(sql)).toMatchObject({ operation, table });
});

test('no literal survives, however it is quoted', () => {
  const literal = fc
    .string()
    .chain((value) =>
      fc.constantFrom(
        `'${value.replaceAll("'", "''")}'`,
        `E'${value.replace(/['\\]/g, '\\$&')}'`,
        `$tag$${value}$tag$`,
        `${value.length}.5`,
      ),
    );
  const property = fc.property(literal, (text) => {
    expect(describeSql(`SELECT a1 FROM t2 WHERE b = ${text} AND c = $1`).text).toBe(
      'SELECT a1 FROM t2 WHERE b = ? AND c = $1',
    );
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});

test('a statement that is cut inside a string leaks none of it', () => {
  expect(describeSql(`SELECT '${'hush '.repeat(10_000)}'`).text).toBe('SELECT ?');
});
