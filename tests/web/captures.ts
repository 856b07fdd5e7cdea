import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';

export const TOP = fileURLToPath(new URL('../..', import.meta.url));

const CORPUS = process.env.FIELDLENS_CORPUS ?? '';
export const hasCorpus = CORPUS !== '';

export const sample = (name: string) => join(TOP, 'captures', name);
export const corpus = (name: string) => join(CORPUS, name);

export const HEALTHY_START = sample('canopen-healthy-start.log');
export const OVERCURRENT_TRIP = sample('canopen-overcurrent-trip.log');

export const sampleNames = () =>
  readdirSync(sample('')).filter((name) => /\.(pcapng|log)$/.test(name));

/** Every file in the corpus's folders, whether or not it is a capture that we can read. */
export function corpusNames(): string[] {
  const folders = hasCorpus ? readdirSync(CORPUS, { withFileTypes: true }) : [];
  return folders
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name }) => readdirSync(corpus(name)).map((file) => `${name}/${file}`));
}
