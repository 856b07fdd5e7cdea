import { expect, test } from 'vitest';

import type { Field } from '../../web/src/engine/frame';
import { fieldAt, outline } from '../../web/src/frames/fieldOutline';

function field(label: string, offset: number | null, length: number | null, ...children: Field[]) {
  return { name: null, label, text: '', offset, length, children };
}

const lines = outline([
  field('Datagram', 0, 4, field('Command', 0, 1), field('State', null, null)),
  field('Datagram', 4, 2, field('Status word', 4, 2, field('Ready', 4, 2), field('Fault', 4, 2))),
]);

test('lists fields in reading order, each with a path of its own', () => {
  expect(lines.map((line) => [line.field.label, line.ancestors.length])).toEqual([
    ['Datagram', 0],
    ['Command', 1],
    ['State', 1],
    ['Datagram', 0],
    ['Status word', 1],
    ['Ready', 2],
    ['Fault', 2],
  ]);
  expect(new Set(lines.map(({ path }) => path)).size).toBe(lines.length);
});

test.each([
  [0, 'Command'],
  [3, 'Datagram'],
  [5, 'Status word'],
  [6, undefined],
])('byte %i belongs to %s', (byte, label) => {
  expect(fieldAt(lines, byte)?.field.label).toBe(label);
});
