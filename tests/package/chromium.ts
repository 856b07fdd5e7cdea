import type { Browser, Page } from 'playwright-core';
import { test as base, expect } from 'vitest';

import { launchChromium } from '../web/browser/site';

/** Every test also checks that no script failed and that the page's policy refused nothing. */
export const test = base.extend<{ browser: Browser; problems: string[]; page: Page }>({
  /* eslint-disable no-empty-pattern -- Vitest reads a fixture's needs from this pattern. */
  browser: [({}, use) => launchChromium(use), { scope: 'file' }],
  problems: ({}, use) => use([]),
  /* eslint-enable no-empty-pattern */

  page: async ({ browser, problems }, use) => {
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
    context.setDefaultTimeout(60_000);
    context.on('weberror', (error) => problems.push(error.error().message));
    context.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) {
        problems.push(message.text());
      }
    });
    await use(await context.newPage());
    await context.close();
    expect(problems).toEqual([]);
  },
});

export const VERDICT = ['status', { name: 'Verdict' }] as const;
