// Opens a capture in the built site, in Chromium, and prints how the page copes. Linux only.
//
// Usage: node tests/benchmark/browser.mjs CAPTURE [MEGABYTES]
// With a size, a pcapng of `fieldlens simulate` is first repeated up to it, its times running on.

/* global document, MutationObserver, PerformanceObserver, requestAnimationFrame, window */

import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { loadavg } from 'node:os';
import process from 'node:process';
import { clearInterval, setInterval, setTimeout } from 'node:timers';
import { fileURLToPath, URL } from 'node:url';

const WEB = fileURLToPath(new URL('../../web/', import.meta.url));
const require = createRequire(WEB);
const { chromium } = require('playwright-core');
const { preview } = await import(require.resolve('vite'));

const TRIES = 20;
const PATIENCE_MS = 5 * 60_000;

function repeated(path, megabytes) {
  const long = path.replace(/(\.pcapng)?$/, `-${megabytes}MB.pcapng`);
  if (existsSync(long)) {
    return long;
  }
  const bytes = readFileSync(path);
  const packets = [];
  for (let at = 0; at < bytes.length; at += bytes.readUInt32LE(at + 4)) {
    const enhancedPacketBlock = 6;
    if (bytes.readUInt32LE(at) === enhancedPacketBlock) {
      packets.push(at);
    }
  }
  const stampAt = (at) =>
    (BigInt(bytes.readUInt32LE(at + 12)) << 32n) | BigInt(bytes.readUInt32LE(at + 16));
  const length = stampAt(packets.at(-1)) - stampAt(packets[0]);
  const period = length + length / BigInt(packets.length);
  appendFileSync(long, bytes);
  while (statSync(long).size < megabytes * 1e6) {
    for (const at of packets) {
      const stamp = stampAt(at) + period;
      bytes.writeUInt32LE(Number(stamp >> 32n), at + 12);
      bytes.writeUInt32LE(Number(stamp & 0xffffffffn), at + 16);
    }
    appendFileSync(long, bytes.subarray(packets[0]));
  }
  return long;
}

/** In MB, of each of the browser's processes. A page that they share is divided among them. */
async function memoryOf(devTools) {
  const { processInfo } = await devTools.send('SystemInfo.getProcessInfo');
  const kilobytes = processInfo.map(({ id }) => {
    try {
      return Number(/^Pss:\s*(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, 'utf8'))[1]);
    } catch {
      return 0; // It has just ended.
    }
  });
  return kilobytes.map((size) => (size * 1024) / 1e6);
}

/** Runs in the page, so that no time counted is Playwright's. */
function installProbes() {
  const now = () => window.performance.now();
  const all = (selector) =>
    [...document.querySelectorAll(selector)].filter((element) => element.checkVisibility());
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const until = (holds) =>
    new Promise((done) => {
      const observer = new MutationObserver(check);
      function check() {
        if (holds()) {
          observer.disconnect();
          done();
        }
      }
      const everything = { subtree: true, childList: true, attributes: true, characterData: true };
      observer.observe(document.body, everything);
      check();
    }).then(painted);

  /** From `act` until a picture is painted in which `shown` is new, and not empty. */
  async function latency(act, shown) {
    const before = shown();
    const began = now();
    act();
    await until(() => shown() && shown() !== before);
    return now() - began;
  }

  const tasks = [0];
  new PerformanceObserver((list) =>
    tasks.push(...list.getEntries().map(({ duration }) => duration)),
  ).observe({ type: 'longtask' });

  const one = (selector) => all(selector)[0];
  const text = () => document.body.textContent;
  const rows = () => all('[role=rowgroup] [role=row]');
  void new Promise((done) =>
    document.addEventListener('change', () => done(now()), { capture: true, once: true }),
  ).then(async (began) => {
    const since = (holds) => until(holds).then(() => now() - began);
    window.probes.opened = {
      first: await since(() => one('[aria-label=Verdict]')),
      report: await since(() => !text().includes('Provisional')),
      plots: await since(() => !one('progress')),
    };
  });

  window.probes = {
    longestTask: () => Math.max(...tasks),
    scroll: (fraction) =>
      latency(
        () => (one('[role=rowgroup]').scrollTop = fraction * one('[role=rowgroup]').scrollHeight),
        () => rows().every((row) => row.textContent) && rows()[0].textContent,
      ),
    pickRow: () =>
      latency(
        () => rows()[15].click(),
        () => one('section:has([role=tree])').ariaLabel,
      ),
    zoom: (label) =>
      latency(
        () => one(`[aria-label="${label}"]`).click(),
        () => one('[aria-label=Lanes] [aria-label=Time]').getHTML(),
      ),
    pickTime: (fraction) => {
      const track = one('[aria-label=Lanes] [aria-label=Time]').lastElementChild;
      const { left, width } = track.getBoundingClientRect();
      const click = { bubbles: true, clientX: left + fraction * width };
      return latency(
        () => track.dispatchEvent(new window.MouseEvent('click', click)),
        () => one('[aria-label=Cursor]').ariaValueText.split(' · ')[0],
      );
    },
  };
}

const print = (name, value) => process.stdout.write(`| ${name} | ${value} |\n`);
const seconds = (ms) => `${(ms / 1000).toFixed(2)} s`;

function printLatencies(name, times) {
  const sorted = times.toSorted((a, b) => a - b).map(Math.round);
  print(name, `median ${sorted[sorted.length >> 1]} ms, longest ${sorted.at(-1)} ms`);
}

async function measureHandling(page) {
  const probe = (name, value) => page.evaluate(([n, v]) => window.probes[n](v), [name, value]);
  const show = async (name, sign) => {
    await page.getByRole('tab', { name }).click();
    await page.getByRole(sign).first().waitFor();
    await page.waitForTimeout(1000);
  };
  // Spread over the capture, each far from the one before.
  const places = Array.from({ length: TRIES }, (_, index) => (0.1 + index * 0.618) % 1);
  const times = { scroll: [], pickRow: [], zoom: [], pickTime: [] };

  await show('Frames', 'treeitem');
  for (const place of places) {
    times.scroll.push(await probe('scroll', place));
    times.pickRow.push(await probe('pickRow'));
  }
  await show('Drive', 'combobox');
  for (const place of places) {
    times.pickTime.push(await probe('pickTime', place));
  }
  for (const index of places.keys()) {
    times.zoom.push(await probe('zoom', index < TRIES / 2 ? 'Zoom in' : 'Zoom out'));
  }
  printLatencies('Scrolling to a far place in the list', times.scroll);
  printLatencies('Picking a frame in the list', times.pickRow);
  printLatencies('Picking a frame in the timeline', times.pickTime);
  printLatencies('Zooming', times.zoom);
}

const [given, megabytes] = process.argv.slice(2);
if (!given) {
  process.stderr.write('Usage: node tests/benchmark/browser.mjs CAPTURE [MEGABYTES]\n');
  process.exit(2);
}
const path = megabytes ? repeated(given, Number(megabytes)) : given;
const server = await preview({
  configFile: false,
  root: WEB,
  preview: { host: '127.0.0.1', port: 0 },
});
const browser = await chromium.launch({
  executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
  args: ['--disable-gpu'],
});
try {
  const devTools = await browser.newBrowserCDPSession();
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(PATIENCE_MS);
  await page.goto(server.resolvedUrls.local[0]);
  await page.waitForFunction(() => window.navigator.serviceWorker.controller);
  await page.waitForTimeout(2000);
  await page.evaluate(installProbes);

  const memory = [await memoryOf(devTools)];
  const sampler = setInterval(() => memoryOf(devTools).then((mb) => memory.push(mb)), 500).unref();
  await page.locator('input[type=file]').setInputFiles(path);
  const opening = await page.waitForFunction(() => window.probes.opened, null, { polling: 1000 });
  const { first, report, plots } = await opening.jsonValue();

  const frames = /[\d,]+ frames/.exec(await page.getByRole('banner').innerText());
  print(`${(statSync(path).size / 1e6).toFixed(0)} MB, ${frames}`, `Chromium ${browser.version()}`);
  print('---', '---');
  print('First results', seconds(first));
  print('Final report', seconds(report));
  print('Plots and parameters', seconds(plots));
  await measureHandling(page);
  clearInterval(sampler);
  const longest = await page.evaluate(() => window.probes.longestTask());
  print('Longest task of the page', longest > 0 ? `${Math.round(longest)} ms` : 'under 50 ms');
  const totals = memory.map((sizes) => sizes.reduce((a, b) => a + b));
  print(
    "Peak memory of the largest process, the tab's",
    `${Math.max(...memory.flat()).toFixed(0)} MB`,
  );
  print(
    'Peak memory of all processes',
    `${Math.max(...totals).toFixed(0)} MB, from ${totals[0].toFixed(0)} MB at the start screen`,
  );
  print('Load average', loadavg()[0].toFixed(1));
} finally {
  await browser.close();
  await server.close();
}
