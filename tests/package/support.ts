import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { promisify } from 'node:util';

import { inject } from 'vitest';

import { OVERCURRENT_TRIP, TOP } from '../web/captures';

/** The build that is packed: the release build, unless FIELDLENS_PRESET names another. */
export const PRESET = process.env.FIELDLENS_PRESET ?? 'release';
export const BUILD_FOLDER = join('build', PRESET === 'release' ? 'native' : PRESET);
export const BUILD = join(TOP, BUILD_FOLDER);

export const VERSION = JSON.parse(readFileSync(join(TOP, 'web/package.json'), 'utf8')).version;
export const CAPTURE = OVERCURRENT_TRIP;

/** Gives the standard output. A failure's message holds both outputs. */
export async function run(command: string, args: string[], cwd?: string, env?: object) {
  const options = { cwd, env: { ...process.env, ...env }, maxBuffer: Infinity };
  try {
    return (await promisify(execFile)(command, args, options)).stdout;
  } catch (cause) {
    throw new Error(`${cause.message}${cause.stdout}`, { cause });
  }
}

/** What every way of analyzing `CAPTURE` must give. */
export async function nativeReport(flags: string[] = [], program = join(BUILD, 'fieldlens')) {
  return JSON.parse(await run(program, ['analyze', '--json', CAPTURE, ...flags]));
}

/** A new folder outside the checkout, which is removed after the run. */
export function scratch(name: string): string {
  const folder = join(inject('scratch'), name);
  mkdirSync(folder);
  return folder;
}

/** A copy of one of docs/examples, outside the checkout. */
export function example(name: string, copy = name): string {
  const folder = scratch(copy);
  cpSync(join(TOP, 'docs/examples', name), folder, { recursive: true });
  return folder;
}

/** Installs the tarball with npm. Other packages are lent by web/, which saves a download. */
export async function installTarball(project: string, ...lent: string[]): Promise<string> {
  cpSync(join(TOP, 'docs/examples/portal/package.json'), join(project, 'package.json'));
  await run('npm', ['install', '--offline', '--no-audit', inject('tarball')], project);
  for (const name of lent) {
    symlinkSync(join(TOP, 'web/node_modules', name), join(project, 'node_modules', name));
  }
  return project;
}

/** Strictly, and with the declarations of libraries, which most projects skip. */
export function typeCheck(project: string, ...args: string[]) {
  const strict = ['--noEmit', '--strict', '--target', 'es2023', '--skipDefaultLibCheck'];
  return run(join(TOP, 'web/node_modules/.bin/tsc'), [...strict, ...args], project);
}
