import { rmSync } from 'node:fs';

import { expect } from 'vitest';

import { corpus, hasCorpus, HEALTHY_START, OVERCURRENT_TRIP } from '../captures';
import { drop, pick, test, writeSyncLog } from './site';
import {
  expectFrame,
  expectText,
  goToFrame,
  panel,
  press,
  selectedRow,
  show,
  verdict,
} from './views';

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
  await show(page, 'Frames');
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

  await page.getByRole('treeitem', { name: 'Data f4 01' }).click();
  const selectedBytes = () => bytes.locator('[data-selected=true]').allInnerTexts();
  await expect.poll(async () => (await selectedBytes()).join('')).toMatch(/^F4 01/);
});

test('the carrier’s header is folded, and unfolds from the keyboard', async ({ page }) => {
  await drop(page, HEALTHY_START);
  await goToFrame(page, 4);
  const lines = page.getByRole('treeitem');
  const atFirst = await lines.count();
  await page.getByRole('tree').press('Home');
  await page.keyboard.press('ArrowRight');
  await expect.poll(() => lines.count()).toBeGreaterThan(atFirst);
  await page.keyboard.press('ArrowLeft');
  await expect.poll(() => lines.count()).toBe(atFirst);
});

test('every row can be reached in a list taller than an element can be', async ({ page }) => {
  const frames = 1_600_000; // At 22 px each, past Chromium's 33.5 million.
  await pick(page, writeSyncLog(frames));
  await expectText(page.getByRole('banner')).toContain('1,600,000 frames');
  await goToFrame(page, 1);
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
  await goToFrame(page, 1);
  rmSync(path);
  await page.getByRole('rowgroup').press('End');
  await expectText(page.getByRole('alert')).toContain('moved or changed');
  expect(await verdict(page).isVisible()).toBe(true);
});

test('the filter completes names, points at a mistake, and narrows the list', async ({ page }) => {
  await drop(page, OVERCURRENT_TRIP);
  await verdict(page).waitFor();
  await page.keyboard.press('/');
  const filter = page.getByRole('combobox', { name: 'Filter' });
  await expect.poll(() => filter.evaluate((input) => input.matches(':focus'))).toBe(true);
  await page.keyboard.type('drive.state');
  await page.keyboard.press('Backspace');
  await page.getByRole('option', { name: /^drive\.state / }).click();
  await page.keyboard.type(' ==');
  await expectText(page.getByRole('tabpanel')).toMatch(/column \d+/i);

  await page.keyboard.type(' fault_reaction\n');
  await expectText(panel(page, 'Frames')).toMatch(/\d+ of 954 frames/);
  await page.getByRole('rowgroup').press('Home');
  await expectFrame(page, 519);
  await press(page, 'Clear the filter');
  await expectText(panel(page, 'Frames')).toMatch(/^Frames\s+954 frames/);
  await expectFrame(page, 519);
});

test('only changes folds the cycle, and a field makes a filter', async ({ page }) => {
  await drop(page, OVERCURRENT_TRIP);
  await goToFrame(page, 519);
  const shown = async () => Number(/(\d+) of/.exec(await panel(page, 'Frames').innerText())?.[1]);
  await page.getByRole('checkbox', { name: 'Only changes' }).check();
  await expectText(selectedRow(page)).toContain('Fault reaction active');
  await expect.poll(shown).toBeLessThan(954 / 3);

  await page.getByRole('treeitem', { name: /^COB-ID/ }).click();
  await press(page, 'Filter by field');
  await expect.poll(() => page.getByRole('row', { name: /RPDO/ }).count()).toBe(0);
  await expectFrame(page, 519);
});

test('a request and its answer lead to each other', async ({ page }) => {
  await drop(page, HEALTHY_START);
  await goToFrame(page, 4);
  await press(page, 'Answer 5 →');
  await expectFrame(page, 5);
  await press(page, '← Request 4');
  await expectFrame(page, 4);
});

test.runIf(hasCorpus)(
  'real traffic is filtered, and a match leads to its answer',
  async ({ page }) => {
    await drop(page, corpus('modbus/plant1-tcp.pcap'));
    await show(page, 'Frames');
    await page
      .getByRole('combobox', { name: 'Filter' })
      .fill('modbus.func_code == 15 && tcp.dstport == 502');
    await page.keyboard.press('Enter');
    // As tshark counts them.
    await expectText(panel(page, 'Frames')).toMatch(/^Frames\s+1,789 of 15,387 frames\s/);
    await page.getByRole('rowgroup').press('Home');
    await expectFrame(page, 28);
    await press(page, /^Answer/);
    await page.getByRole('button', { name: '← Request 28' }).waitFor();
  },
);
