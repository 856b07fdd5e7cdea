import type { Failure } from './failure';
import type { GrowingCapture } from './GrowingCapture';

/** Where `fieldlens serve` offers its stream. */
export interface LiveAddress {
  url: string;
  token: string;
}

const OPEN_PRINTED_ADDRESS =
  'Open the address that “fieldlens serve” printed, with all after the #.';

const REFUSALS: Record<number, Failure | undefined> = {
  401: { message: 'The server did not accept the token.', advice: OPEN_PRINTED_ADDRESS },
  403: { message: 'The server did not accept the token.', advice: OPEN_PRINTED_ADDRESS },
  410: {
    message: 'The server no longer has the bytes that come next.',
    advice: 'Start “fieldlens serve” again, and keep this page open while it runs.',
  },
};

const SERVER_GONE: Failure = {
  message: '“fieldlens serve” does not answer.',
  advice: 'If it was stopped, start it again and open the address that it prints.',
};

/** Appends the stream to `capture` until that is stopped, the stream fails or `signal` aborts. */
export async function followLive(
  { url, token }: LiveAddress,
  capture: GrowingCapture,
  signal: AbortSignal,
): Promise<void> {
  try {
    while (!capture.end) {
      const response = await fetch(`${url}?from=${capture.size}`, {
        headers: { Authorization: `Bearer ${token}` },
        cache: 'no-store',
        signal,
      });
      if (!response.ok) {
        const message = `The server answered with status ${response.status}.`;
        capture.stop(REFUSALS[response.status] ?? { message, advice: OPEN_PRINTED_ADDRESS });
        return;
      }
      capture.append(new Uint8Array(await response.arrayBuffer()));
    }
  } catch {
    if (!signal.aborted) {
      capture.stop(SERVER_GONE);
    }
  }
}
