export interface Sample {
  title: string;
  fileName: string;
  url: string;
}

const URLS = import.meta.glob<string>('@captures/*.{pcapng,log}', {
  query: '?url',
  import: 'default',
  eager: true,
});

/** Every capture in captures/. A file's name, such as `canopen-healthy-start`, is its title. */
export const SAMPLES: Sample[] = Object.entries(URLS).map(([path, url]) => {
  const fileName = path.slice(path.lastIndexOf('/') + 1);
  return { fileName, url, title: fileName.replace(/\.\w+$/, '').replaceAll('-', ' ') };
});

export async function fetchSample({ url, fileName }: Sample): Promise<File> {
  const response = await fetch(url);
  if (!response.ok) {
    throw new Error(`HTTP ${response.status}`);
  }
  return new File([await response.blob()], fileName);
}
