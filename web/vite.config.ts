import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';

const fromTop = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Has the browser hold the page to its own origin. Vite's development server needs more. */
export const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    {
      tag: 'meta',
      attrs: {
        'http-equiv': 'Content-Security-Policy',
        content: "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; base-uri 'none'",
      },
    },
  ],
};

/** Writes the service worker, with the list of all that the page may come to need. */
const offline: Plugin = {
  name: 'offline',
  apply: 'build',
  generateBundle(_, bundle) {
    const files = Object.keys(bundle).filter((name) => name !== 'index.html');
    const script = readFileSync(fromTop('web/src/offline.js'), 'utf8');
    const source = script.replace('[/* files */]', JSON.stringify(files.sort()));
    this.emitFile({ type: 'asset', fileName: 'offline.js', source });
  },
};

export default defineConfig({
  base: './',
  plugins: [react(), contentSecurityPolicy, offline],
  resolve: { alias: { '@wasm': fromTop('build/wasm'), '@captures': fromTop('captures') } },
  worker: { format: 'es' },
  // The policy above refuses data: URLs.
  build: { assetsInlineLimit: 0 },
  server: { host: '127.0.0.1', fs: { allow: ['web', 'build/wasm', 'captures'].map(fromTop) } },
});
