import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import process from 'node:process';

import { expect, test } from 'vitest';

import { HEALTHY_START, OVERCURRENT_TRIP, sample } from './captures';

test.each([
  ['start', HEALTHY_START],
  ['trip', OVERCURRENT_TRIP],
])('the committed %s sample is what its generator writes', (story, path) => {
  const written = execFileSync(process.execPath, [sample('generate.mjs'), story]).toString();
  expect(readFileSync(path, 'utf8')).toBe(written);
});
