import { describe, expect } from 'vitest';

import { corpus, hasCorpus, OVERCURRENT_TRIP } from '../captures';
import { drop, test } from './site';
import {
  expectFrame,
  expectText,
  goToFrame,
  lane,
  openFinding,
  panel,
  selectedRow,
  verdict,
} from './views';

test('a trip opens on its top finding, whose evidence leads to marked frames', async ({ page }) => {
  await drop(page, OVERCURRENT_TRIP);
  await expectText(verdict(page)).toMatch(/node 3/i);
  await expectText(panel(page, 'Findings')).toMatch(/What to do/i);

  const links = await panel(page, 'Findings')
    .getByRole('button', { name: /^Frame \d+/ })
    .all();
  expect(links).not.toHaveLength(0);
  for (const link of links) {
    await link.click();
    await expectFrame(page, Number(/\d+/.exec(await link.innerText())));
    await selectedRow(page).getByRole('img', { name: 'Evidence' }).waitFor();
  }
});

test.for([768, 1440])('nothing spills out of a page %i px wide', async (width, { page }) => {
  await page.setViewportSize({ width, height: 900 });
  await drop(page, OVERCURRENT_TRIP);
  await lane(page, 'Status word').waitFor();
  const size = () => [document.documentElement.scrollWidth, document.documentElement.scrollHeight];
  expect(await page.evaluate(size)).toEqual([width, 900]);
});

test('the page follows the system into dark mode', async ({ page }) => {
  const textColour = () => page.getByRole('main').evaluate((main) => getComputedStyle(main).color);
  const light = await textColour();
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(textColour).not.toBe(light);
});

describe.runIf(hasCorpus)('on real captures', () => {
  test('a drive stays in fault although reset, and one click reaches the frame', async ({
    page,
  }) => {
    await drop(page, corpus('canopen/amc-cia402-stuck-in-fault.log'));
    await expectText(verdict(page)).toMatch(/node 1.*stays in fault.*reset/i);
    await goToFrame(page, 3000);

    await openFinding(page, /stays in fault/i);
    await expectText(panel(page, 'Findings')).toContain('drive.fault_persists');
    await expectFrame(page, 221);
    await selectedRow(page).getByRole('img', { name: 'Evidence' }).waitFor();
    await expectText(lane(page, 'Drive state')).toMatch(/^Drive state\s+Fault/);
  });

  test('an EtherCAT slave refuses SAFE-OP, and one click reaches the frame', async ({ page }) => {
    await drop(page, corpus('ethercat/kollmorgen-akd-soem-safeop-refused.pcapng'));
    await expectText(verdict(page)).toMatch(/0x1001.*SAFE-OP/);
    await goToFrame(page, 1);

    await openFinding(page, /refuse.*SAFE-OP/i);
    await expectFrame(page, 6758);
    await expectText(panel(page, 'Findings')).toMatch(/invalid output configuration/i);
  });

  test('choosing a device shows its timeline', async ({ page }) => {
    await drop(page, corpus('encoded/ethercat-two-drives-start.pcap'));
    await panel(page, 'Devices').getByRole('button', { name: '0x1002' }).click();
    await expectText(panel(page, 'Timeline')).toContain('0x1002');
    await expectText(lane(page, /^Speed actual/)).toContain('rpm');
  });
});
