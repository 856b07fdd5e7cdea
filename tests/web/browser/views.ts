// The parts of the page, found as a screen reader would find them.

import type { Locator, Page } from 'playwright-core';
import { expect } from 'vitest';

export const panel = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
export const lane = (page: Page, name: string | RegExp) =>
  page.getByRole('group', { name: 'Lanes' }).getByRole('group', { name });
export const verdict = (page: Page) => page.getByRole('status', { name: 'Verdict' });
export const selectedRow = (page: Page) => page.getByRole('row', { selected: true });

/** Retries until the text is as expected. */
export const expectText = (locator: Locator) => expect.poll(() => locator.innerText());

export async function openFinding(page: Page, title: RegExp): Promise<void> {
  await panel(page, 'Findings').locator('[aria-expanded]', { hasText: title }).click();
}

export const press = (page: Page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true }).click();
export const show = (page: Page, name: string) => page.getByRole('tab', { name }).click();
export const expectCursor = (page: Page, frame: number) =>
  expectText(page.getByRole('group', { name: 'Replay' })).toMatch(new RegExp(`frame ${frame}\\b`));

export async function goToFrame(page: Page, frame: number): Promise<void> {
  await show(page, 'Frames');
  await page.getByRole('textbox', { name: 'Go to frame' }).fill(String(frame));
  await page.keyboard.press('Enter');
  await expectFrame(page, frame);
}

/** The frame is selected, scrolled into view, and decoded beside the list. */
export async function expectFrame(page: Page, frame: number): Promise<void> {
  await panel(page, `Frame ${frame}`).getByRole('treeitem').first().waitFor();
  await expectText(selectedRow(page).getByRole('gridcell').first()).toMatch(
    new RegExp(`\\b${frame}$`),
  );
  await expect.poll(() => isWithin(selectedRow(page), page.getByRole('rowgroup'))).toBe(true);
}

export async function boxOf(locator: Locator) {
  const box = await locator.boundingBox();
  if (!box) {
    throw new Error(`${String(locator)} is not on screen`);
  }
  return box;
}

async function isWithin(inner: Locator, outer: Locator): Promise<boolean> {
  const [a, b] = [await boxOf(inner), await boxOf(outer)];
  return a.y >= b.y - 1 && a.y + a.height <= b.y + b.height + 1;
}
