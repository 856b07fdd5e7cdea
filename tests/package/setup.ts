// Packs the npm tarball once, into a folder outside the checkout that all these tests work in.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';

import type { TestProject } from 'vitest/node';

import { TOP } from '../web/captures';

export default function setup(project: TestProject) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'fieldlens-')));
  execFileSync('npm', ['pack', '--loglevel=warn', '--pack-destination', scratch], {
    cwd: join(TOP, 'web'),
    env: { ...process.env, NODE_ENV: 'production' },
  });
  project.provide('tarball', join(scratch, readdirSync(scratch)[0]));
  project.provide('scratch', scratch);
  return () => rmSync(scratch, { recursive: true });
}
