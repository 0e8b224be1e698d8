import { expect, test } from 'vitest';
import type { StackInfo } from '../types.js';
import { sharedEnvironment } from './launch.js';

test('the apps are told whether a room reaches them', () => {
  const info = { urls: { inspector: 'http://127.0.0.1:3005' } } as StackInfo;
  expect(sharedEnvironment(info, 'secret', { share: true })).toMatchObject({ SPANLAB_BIND: '0.0.0.0' });
  expect(sharedEnvironment(info, 'secret', {})).toMatchObject({ SPANLAB_BIND: '127.0.0.1' });
});
