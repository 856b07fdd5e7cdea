import { fileURLToPath } from 'node:url';

import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';

const fromTop = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Has the browser hold the page to its own origin. Vite's development server needs more. */
const contentSecurityPolicy: Plugin = {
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

export default defineConfig({
  base: './',
  plugins: [react(), contentSecurityPolicy],
  resolve: { alias: { '@wasm': fromTop('build/wasm'), '@captures': fromTop('captures') } },
  worker: { format: 'es' },
  // The policy above refuses data: URLs.
  build: { assetsInlineLimit: 0 },
  server: { host: '127.0.0.1', fs: { allow: ['web', 'build/wasm', 'captures'].map(fromTop) } },
});
