// Builds the npm package into lib/: one flat folder that a bundler can read or a server can serve.

import { readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

import react from '@vitejs/plugin-react';
import typescript from 'typescript';
import { defineConfig, type Plugin } from 'vite';

import site, { contentSecurityPolicy } from './vite.config.ts';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

const ENTRIES = {
  browser: here('src/package/browser.ts'),
  node: here('src/package/node.ts'),
  thread: here('src/package/thread.ts'),
  react: here('src/embed/react.ts'),
  element: here('src/embed/element.ts'),
  frame: here('src/embed/embed.html'),
  relay: here('src/embed/relay.html'),
};

/** Modules of the site that the package does differently. */
const REPLACED: Record<string, string> = {
  [here('src/engine/startWorker.ts')]: `export * from '../package/startWorker';`,
  // A portal's customers bring their own captures, and its bundler would copy every sample.
  [here('src/app/samples.ts')]: 'export const SAMPLES = []; export function fetchSample() {}',
};

const replaced: Plugin = { name: 'replaced', enforce: 'pre', load: (id) => REPLACED[id] };

/** The application's React is for the wrapper alone. The analyzer within brings its own. */
const hostReact: Plugin = {
  name: 'host-react',
  enforce: 'pre',
  resolveId: (id, importer) =>
    id === 'react' && importer === ENTRIES.react ? { id, external: true } : undefined,
};

/** Moves the style sheet into the script, which adopts it into each shadow root. */
const shadowStyles: Plugin = {
  name: 'shadow-styles',
  enforce: 'post',
  transformIndexHtml: (html) => html.replace(/\s*<link rel="stylesheet"[^>]*>/, ''),
  generateBundle(_, bundle) {
    const sheet = bundle['style.css'];
    if (sheet?.type !== 'asset') {
      this.error('There is no style.css.');
    }
    delete bundle['style.css'];
    for (const file of Object.values(bundle)) {
      if (file.type === 'chunk') {
        file.code = file.code.replace('ANALYZER_STYLES', () => JSON.stringify(sheet.source));
      }
    }
  },
};

/** Writes the declarations that the exports reach, with imports that Node's resolution accepts. */
const declarations: Plugin = {
  name: 'declarations',
  generateBundle() {
    const { config } = typescript.readConfigFile(here('tsconfig.json'), typescript.sys.readFile);
    const { options } = typescript.parseJsonConfigFileContent(config, typescript.sys, here('.'));
    const roots = [ENTRIES.browser, ENTRIES.react, ENTRIES.element, here('src/embed/protocol.ts')];
    const emitting = {
      noEmit: false,
      noCheck: true,
      types: [],
      declaration: true,
      emitDeclarationOnly: true,
    };
    const program = typescript.createProgram(roots, { ...options, ...emitting });

    // A Set's loop also visits what is added during it.
    const reached = new Set(roots);
    for (const path of reached) {
      program.emit(program.getSourceFile(path), (_, text) => {
        const source = text.replace(/(from |import\()(['"])(\.[^'"]*)\2/g, (_, lead, __, name) => {
          reached.add(join(dirname(path), `${name}.ts`));
          return `${lead}'${name}.js'`;
        });
        const folder = join('types', relative(here('src'), dirname(path)));
        const fileName = join(folder, `${basename(path, '.ts')}.d.ts`);
        this.emitFile({ type: 'asset', fileName, source });
      });
    }
  },
};

/** Ours, and those of the libraries that are bundled. */
const licence: Plugin = {
  name: 'licence',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'LICENSE', source: readFileSync(here('../LICENSE')) });
  },
};

const checks = { pluginTimings: false };
const FLAT = { entryFileNames: '[name].js', assetFileNames: '[name][extname]' };

// Not Vite's library mode, which would put the WebAssembly module into the script as base64.
export default defineConfig({
  root: here('src/embed'),
  base: './',
  resolve: site.resolve,
  plugins: [
    replaced,
    hostReact,
    react(),
    contentSecurityPolicy,
    shadowStyles,
    declarations,
    licence,
  ],
  worker: { format: 'es', rolldownOptions: { output: FLAT, checks } },
  build: {
    outDir: here('lib'),
    emptyOutDir: true,
    assetsInlineLimit: 0,
    cssCodeSplit: false,
    modulePreload: false,
    license: { fileName: 'BUNDLED-LICENSES.md' },
    rolldownOptions: {
      input: ENTRIES,
      checks,
      external: /^node:/,
      preserveEntrySignatures: 'allow-extension',
      output: { ...FLAT, chunkFileNames: '[name]-[hash].js' },
    },
  },
});
