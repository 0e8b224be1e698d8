import { expect, it } from 'vitest';
import { environmentOf } from './launch.js';

it('tells the lab server, and no other app, that the stack is shared', () => {
  expect(environmentOf('workshop', { share: true })).toEqual({ SPANLAB_BIND: '0.0.0.0' });
  expect(environmentOf('workshop', {})).toEqual({});
  expect(environmentOf('orders', { share: true })).toEqual({});
});
