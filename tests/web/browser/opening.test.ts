import { readFileSync } from 'node:fs';

import { expect } from 'vitest';

import { HEALTHY_START, OVERCURRENT_TRIP, sample } from '../captures';
import { drop, paste, pick, test } from './site';
import { expectText, panel, verdict } from './views';

test('a sample opens with one click', async ({ page }) => {
  await page.getByRole('button', { name: 'A healthy start' }).click();
  await verdict(page).getByRole('img', { name: 'OK' }).waitFor();
  await expectText(panel(page, 'Devices')).toMatch(/CANopen 3[^]*CiA 402 drive/);
});

test('a picked file replaces a dropped one, and Close returns to the start', async ({ page }) => {
  await drop(page, OVERCURRENT_TRIP);
  await verdict(page).getByRole('img', { name: 'Error' }).waitFor();
  await pick(page, HEALTHY_START);
  await verdict(page).getByRole('img', { name: 'OK' }).waitFor();
  await expectText(page.getByRole('banner')).toContain('canopen-healthy-start.log');
  await expect.poll(() => page.workers().length).toBe(1);

  await page.getByRole('button', { name: 'Close' }).click();
  await page.getByRole('button', { name: 'Choose a capture' }).waitFor();
  await expect.poll(() => page.workers().length).toBe(0);
});

test('pasted lines are a capture', async ({ page }) => {
  await paste(page, readFileSync(HEALTHY_START, 'utf8').split('\n').slice(0, 40).join('\n'));
  await expectText(page.getByRole('banner')).toMatch(/Pasted text.*40 frames/);
});

test('a file that is no capture is refused, and the next one opens', async ({ page }) => {
  await drop(page, sample('README.md'));
  await expectText(page.getByRole('alert')).toMatch(/Could not analyze README\.md[^]*pcap/);
  await drop(page, HEALTHY_START);
  await verdict(page).waitFor();
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('reading can be cancelled', async ({ page }) => {
  // A module that never arrives holds the page at "Reading", however fast the machine is.
  await page.context().route('**/*.wasm', () => undefined);
  await drop(page, HEALTHY_START);
  await page.getByRole('progressbar').waitFor();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await page.getByRole('button', { name: 'Choose a capture' }).waitFor();
  await expect.poll(() => page.workers().length).toBe(0);
});

test.for(['**/worker-*.js', '**/*.wasm'])('a missing %s gives a message', async (url, { page }) => {
  await page.context().route(url, (route) => route.fulfill({ status: 404 }));
  await drop(page, HEALTHY_START);
  await expectText(page.getByRole('alert')).toMatch(/did not start[^]*Reload the page/);
});

test('text from a capture is never markup', async ({ page }) => {
  // Node 3 gives its name (object 0x1008) as "<hr>".
  await paste(page, '(1.0) can0 603#4008100000000000\n(1.1) can0 583#430810003C68723E\n');
  await expectText(panel(page, 'Devices')).toContain('<hr>');
  expect(await page.locator('hr').count()).toBe(0);
});
