import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { expect, onTestFinished } from 'vitest';

import { HEALTHY_START } from '../captures';
import { drop, pick, test } from './site';
import { expectFrame, expectText, goToFrame, verdict } from './views';

function writeSyncLog(frames: number): string {
  const folder = mkdtempSync(join(tmpdir(), 'fieldlens-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const line = (index: number) => `(${(1 + index / 1000).toFixed(6)}) can0 080#\n`;
  const path = join(folder, 'sync.log');
  writeFileSync(path, Array.from({ length: frames }, (_, index) => line(index)).join(''));
  return path;
}

test('the keyboard moves through the list', async ({ page }) => {
  await drop(page, HEALTHY_START);
  await goToFrame(page, 200);
  const list = page.getByRole('rowgroup');
  for (const [key, frame] of [
    ['ArrowDown', 201],
    ['ArrowUp', 200],
    ['End', 741],
    ['ArrowDown', 741],
    ['Home', 1],
  ] as const) {
    await list.press(key);
    await expectFrame(page, frame);
  }
});

test('a frame that does not exist is refused with the range that does', async ({ page }) => {
  await drop(page, HEALTHY_START);
  const input = page.getByRole('textbox', { name: 'Go to frame' });
  await input.fill('742');
  await input.press('Enter');
  const message = await input.evaluate((element: HTMLInputElement) => element.validationMessage);
  expect(message).toContain('from 1 to 741');
});

test('fields and bytes select each other', async ({ page }) => {
  await drop(page, HEALTHY_START);
  await goToFrame(page, 4); // Writes 500 (F4 01) to object 0x1017.
  const bytes = page.getByRole('group', { name: 'Bytes' });

  await bytes.getByText('17', { exact: true }).click();
  await expectText(page.getByRole('treeitem', { selected: true })).toContain('0x1017');

  await page.getByRole('treeitem', { name: /500/ }).last().click();
  const selectedBytes = () => bytes.locator('[data-selected=true]').allInnerTexts();
  await expect.poll(async () => (await selectedBytes()).join('')).toMatch(/^F4 01/);
});

test('the field tree folds from the keyboard', async ({ page }) => {
  await drop(page, HEALTHY_START);
  await goToFrame(page, 4);
  const lines = page.getByRole('treeitem');
  const unfolded = await lines.count();
  await page.getByRole('tree').press('Home');
  await page.keyboard.press('ArrowLeft');
  await expect.poll(() => lines.count()).toBeLessThan(unfolded);
  await page.keyboard.press('ArrowRight');
  await expect.poll(() => lines.count()).toBe(unfolded);
});

test('every row can be reached in a list taller than an element can be', async ({ page }) => {
  const frames = 1_600_000; // At 22 px each, past Chromium's 33.5 million.
  await pick(page, writeSyncLog(frames));
  await verdict(page).waitFor();
  const list = page.getByRole('rowgroup');

  await list.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expectText(list.getByRole('row').last()).toMatch(/^1600000\s+1599\.999000/);

  await goToFrame(page, 1_234_567);
  await list.press('ArrowDown');
  await expectFrame(page, 1_234_568);
  expect(await list.getByRole('row').count()).toBeLessThan(100);
});

test('a file that goes away leaves the report, and says what happened', async ({ page }) => {
  const path = writeSyncLog(5000);
  await pick(page, path);
  await expectFrame(page, 1);
  rmSync(path);
  await page.getByRole('rowgroup').press('End');
  await expectText(page.getByRole('alert')).toContain('moved or changed');
  expect(await verdict(page).isVisible()).toBe(true);
});
