/**
 * Reads a blob into `spare`, which is of no use afterwards but lives on as the result's buffer.
 * Given a new buffer for each slice of a long file, a browser lets hundreds of megabytes pile up.
 */
export async function readInto(blob: Blob, spare?: ArrayBuffer): Promise<Uint8Array<ArrayBuffer>> {
  if (spare && spare.byteLength >= blob.size) {
    try {
      return await streamInto(blob, spare);
    } catch {
      // Not every browser can. And if the file has gone, only `arrayBuffer` says so.
    }
  }
  return new Uint8Array(await blob.arrayBuffer());
}

/** Chromium collects a reader that only its own pending read refers to, and the read never ends. */
const busyReaders = new Set<ReadableStreamBYOBReader>();

async function streamInto(blob: Blob, spare: ArrayBuffer): Promise<Uint8Array<ArrayBuffer>> {
  const reader = blob.stream().getReader({ mode: 'byob' });
  busyReaders.add(reader);
  try {
    let buffer = spare;
    for (let filled = 0; filled < blob.size;) {
      const { value, done } = await reader.read(new Uint8Array(buffer, filled, blob.size - filled));
      if (done) {
        throw new RangeError('The blob ends early');
      }
      buffer = value.buffer;
      filled += value.length;
    }
    await reader.cancel();
    return new Uint8Array(buffer, 0, blob.size);
  } finally {
    busyReaders.delete(reader);
  }
}
