import type { Page } from 'playwright-core';
import { expect } from 'vitest';

import { OVERCURRENT_TRIP } from '../captures';
import { drop, test } from './site';
import { boxOf, expectFrame, expectText, goToFrame, lane, panel, selectedRow } from './views';

/** The status word first shows Fault reaction active here. */
const TRIP_FRAME = 519;

const speed = (page: Page) => lane(page, /^Speed actual/);
const ruler = (page: Page) => lane(page, /^Time$/);
const stateBlock = (page: Page, label: string) =>
  lane(page, 'Drive state').locator(`div[title="${label}"]`);

async function openTrip(page: Page) {
  await drop(page, OVERCURRENT_TRIP);
  await speed(page).waitFor();
}

test('lanes show their values at the selected frame', async ({ page }) => {
  await openTrip(page);
  await goToFrame(page, TRIP_FRAME);
  await expectText(lane(page, 'Status word')).toMatch(/^Status word\s+0x021F/);
  await expectText(speed(page)).toMatch(/Speed actual\s+1024 rpm\s+Speed reference\s+1200 rpm/);
});

test('speed is drawn', async ({ page }) => {
  await openTrip(page);
  const paintedPixels = () =>
    speed(page)
      .locator('canvas')
      .evaluate((canvas: HTMLCanvasElement) => {
        const image = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height);
        return image?.data.filter((value, index) => index % 4 === 3 && value > 0).length;
      });
  await expect.poll(paintedPixels).toBeGreaterThan(1000);
});

test('a click goes to the change beside it, or else to the frame at that time', async ({
  page,
}) => {
  await openTrip(page);
  await goToFrame(page, 1);
  await stateBlock(page, 'Fault reaction active').click({ position: { x: 2, y: 5 } });
  await expectFrame(page, TRIP_FRAME);

  // Fault lasts from 3.7 s to the end, at 6.2 s.
  await stateBlock(page, 'Fault').click();
  const time = selectedRow(page).getByRole('gridcell').nth(1);
  await expect.poll(async () => Number(await time.innerText())).toBeCloseTo(5, 1);
});

test('dragging zooms all lanes, keeps the frame, and Fit undoes it', async ({ page }) => {
  await openTrip(page);
  await goToFrame(page, TRIP_FRAME);
  const block = stateBlock(page, 'Fault reaction active');
  const before = await boxOf(block);

  await page.mouse.move(before.x - 10, before.y + 5);
  await page.mouse.down();
  await page.mouse.move(before.x + before.width + 10, before.y + 5, { steps: 4 });
  await page.mouse.up();
  await expectText(ruler(page)).toMatch(/3\.50? s/);
  expect((await boxOf(block)).width).toBeGreaterThan(5 * before.width);
  await expectFrame(page, TRIP_FRAME);

  await page.getByRole('button', { name: 'Fit' }).click();
  await expect.poll(() => boxOf(block)).toEqual(before);
});

test('a finding marker opens its finding', async ({ page }) => {
  await openTrip(page);
  const marker = ruler(page).locator('button[aria-current=false]').last();
  const title = (await marker.getAttribute('aria-label')) ?? '';
  await marker.press('Enter');
  await expectText(panel(page, 'Findings').getByRole('button', { expanded: true })).toContain(
    title,
  );
});

test('a signal can be hidden and added again', async ({ page }) => {
  await openTrip(page);
  await page.getByRole('button', { name: 'Hide Status word' }).click();
  await lane(page, 'Status word').waitFor({ state: 'detached' });
  await page.getByRole('combobox', { name: 'Add a signal' }).selectOption({ label: 'Status word' });
  await expectText(lane(page, 'Status word')).toContain('0x0218');
});
