// The npm tarball in a Vite React application, built and served from a sub-path.

import { join } from 'node:path';

import { preview } from 'vite';
import { beforeAll, expect, onTestFinished } from 'vitest';

import { TOP } from '../web/captures';
import { test, VERDICT } from './chromium';
import { CAPTURE, example, installTarball, nativeReport, run, typeCheck } from './support';

const root = example('react');
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

beforeAll(() => installTarball(root, 'react', 'react-dom', '@types'));

test('the example is well typed', async () => {
  const flags = ['--module', 'preserve', '--jsx', 'react-jsx', '--skipLibCheck'];
  expect(await typeCheck(root, ...flags, 'main.tsx')).toBe('');
});

test('analyze and the component give the native report, and leave no worker', async ({ page }) => {
  const vite = join(TOP, 'web/node_modules/.bin/vite');
  await run(vite, ['build', '--base=/support/'], root, { NODE_ENV: 'production' });
  const server = await preview({
    configFile: false,
    root,
    base: '/support/',
    preview: { host: '127.0.0.1', port: 0, headers: { 'Content-Security-Policy': POLICY } },
  });
  onTestFinished(() => server.close());
  const { verdict } = await nativeReport();
  const workers = () => expect.poll(() => page.workers().length);

  await page.goto(server.resolvedUrls?.local[0] ?? '');
  await page.getByLabel('Capture').setInputFiles(CAPTURE);
  await expect.poll(() => page.getByLabel('Subject').innerText()).toBe(verdict.text);
  await workers().toBe(0);

  await page.getByRole('button', { name: 'Show details' }).click();
  expect(await page.getByRole(...VERDICT).innerText()).toContain(verdict.text);
  expect(await page.getByRole('tab').allInnerTexts()).toEqual(['Overview', 'Drive', 'Frames']);
  const help = page.getByRole('link', { name: 'Help on this finding' });
  await expect.poll(() => help.getAttribute('href')).toBe('/help/drive.fault');
  await workers().toBe(1);

  await page.getByRole('button', { name: 'Hide details' }).click();
  await workers().toBe(0);
});
