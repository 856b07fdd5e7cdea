import { formatName } from '../format';

export interface Sample {
  title: string;
  healthy: boolean;
  fileName: string;
  url: string;
}

const URLS = import.meta.glob<string>('@captures/*.{pcapng,log}', {
  query: '?url',
  import: 'default',
  eager: true,
});
const SCENARIOS = import.meta.glob<{ title?: string }>('@captures/*.json', {
  import: 'default',
  eager: true,
});

/** Every capture in captures/, under the title of the scenario beside it, or else its own name. */
export const SAMPLES: Sample[] = Object.entries(URLS).map(([path, url]) => {
  const fileName = path.slice(path.lastIndexOf('/') + 1);
  const [, ...words] = fileName.replace(/\.\w+$/, '').split('-');
  const title = SCENARIOS[path.replace(/\.\w+$/, '.json')]?.title ?? formatName(words.join(' '));
  return { title, healthy: words.includes('healthy'), fileName, url };
});

export async function fetchSample({ url, fileName }: Sample): Promise<File> {
  const response = await fetch(url);
  if (!response.ok) {
    throw new Error(`HTTP ${response.status}`);
  }
  return new File([await response.blob()], fileName);
}
