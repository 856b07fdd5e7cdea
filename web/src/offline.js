// The service worker of the stand-alone page. It keeps the page's own files, and nothing else.
/* global self, caches, fetch, URL */

// The build fills this in. Each name holds a hash of the file's content.
// prettier-ignore
const FILES = [/* files */];

const PAGE = self.registration.scope;
const CACHE = `fieldlens ${PAGE}`;
const OWN = [PAGE, ...FILES.map((file) => new URL(file, PAGE).href)];

self.addEventListener('install', (event) => {
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(OWN)));
});

// This waits until no page of an older build is open, which might still ask for its files.
self.addEventListener('activate', (event) => event.waitUntil(takeOver()));

async function takeOver() {
  const cache = await caches.open(CACHE);
  const outdated = (await cache.keys()).filter(({ url }) => !OWN.includes(url));
  await Promise.all(outdated.map((request) => cache.delete(request)));
  await self.clients.claim();
}

const kept = (url) => caches.match(url, { cacheName: CACHE, ignoreVary: true });

self.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.mode === 'navigate') {
    event.respondWith(fetch(request).catch(() => kept(PAGE)));
  } else if (OWN.includes(request.url)) {
    event.respondWith(kept(request.url).then((response) => response ?? fetch(request)));
  }
});
