const DESCRIPTION = /\.(gs[a-z]|gsdml|gsdx|xml|esi|eds|dcf|xd[dc]|json)$/i;
/** A register map or a table of CAN frames. */
const TABLE = /\.csv$/i;

/** By name. A table is a capture only if nothing else is. */
export function sortFiles(files: readonly File[]): { captures: File[]; descriptions: File[] } {
  const candidates = files.filter(({ name }) => !DESCRIPTION.test(name));
  const certain = candidates.filter(({ name }) => !TABLE.test(name));
  const captures = certain.length > 0 ? certain : candidates;
  return { captures, descriptions: files.filter((file) => !captures.includes(file)) };
}

/** A file replaces an earlier one of the same name. */
export function withFiles(old: readonly File[] = [], added: readonly File[]): File[] {
  return [...old.filter(({ name }) => !added.some((file) => file.name === name)), ...added];
}

/** A pasted file, or pasted text as one. */
export function pastedFiles(clipboard: DataTransfer | null): File[] {
  const text = clipboard?.getData('text/plain') ?? '';
  const files = [...(clipboard?.files ?? [])];
  return files.length === 0 && text.trim() ? [new File([text], 'Pasted text')] : files;
}

export function download(blob: Blob, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  // The browser needs the address until it has begun to save.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
