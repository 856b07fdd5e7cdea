import { defineConfig } from 'vitest/config';

const project = (name: string, dir: string, include: string) => ({
  extends: true as const,
  test: { name, dir, include: [include] },
});

export default defineConfig({
  // The tests live outside this folder; this finds their packages in it.
  resolve: { dedupe: ['axe-core', 'playwright-core', 'vite'] },
  test: {
    // Generous, for a loaded machine. No test waits for time to pass, so they cost nothing.
    testTimeout: 240_000,
    hookTimeout: 240_000,
    expect: { poll: { timeout: 60_000 } },
    fileParallelism: false,
    projects: [
      project('web', '../tests/web', '*.test.ts'),
      project('browser', '../tests/web/browser', '*.test.ts'),
      project('cli', '../tests/cli', '*.test.ts'),
      project('wasm', '../tests/wasm', '*.test.ts'),
    ],
  },
});
