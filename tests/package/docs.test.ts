// Each snippet in the two pages is part of an example that the other tests build and run.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from 'vitest';

import { TOP } from '../web/captures';

const unindented = (path: string) => readFileSync(path, 'utf8').replace(/^ +/gm, '');

const examples = readdirSync(join(TOP, 'docs/examples'), { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile() && !entry.parentPath.includes('node_modules'))
  .map(({ parentPath, name }) => unindented(join(parentPath, name)));

test.each(['embedding.md', 'install.md'])('%s shows only tested code', (page) => {
  const blocks = [...unindented(join(TOP, 'docs', page)).matchAll(/^```(\w*)\n([^]*?)\n```/gm)];
  const snippets = blocks.filter(([, language]) => language !== 'sh').map(([, , code]) => code);
  expect(snippets).not.toHaveLength(0);
  expect(snippets.filter((code) => !examples.some((text) => text.includes(code)))).toEqual([]);
});
