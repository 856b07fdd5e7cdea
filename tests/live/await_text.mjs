// Opens a URL in Chromium, says when the page reads the live stream, and waits for a text on it.

import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import process from 'node:process';
import { URL } from 'node:url';

const { chromium } = createRequire(new URL('../../web/', import.meta.url))('playwright-core');
const [url, text] = process.argv.slice(2);

const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
try {
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  await Promise.all([page.waitForResponse(/\/live\?from=/), page.goto(url)]);
  process.stdout.write('connected\n');
  await page.getByText(text).first().waitFor();
} finally {
  await browser.close();
}
