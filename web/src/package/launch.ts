// A browser starts a worker only from the page's own origin. These are the ways to one regardless.

/** Delivers a message, with the port in it, to a worker that is running. */
export type Send = (message: { port: MessagePort }) => void;

/** How long a frame that has loaded may stay silent before a blob: worker is tried, and at most. */
const SECOND_WAY_MS = 1_500;
const GIVE_UP_MS = 20_000;

/** Set once a host has shown that it does not serve the relay. */
let blobWon = false;

export function direct(url: URL | string, ended: AbortSignal): Promise<Send> {
  return new Promise((resolve, reject) => {
    ended.throwIfAborted();
    const worker = new Worker(url, { type: 'module' });
    ended.addEventListener('abort', () => worker.terminate());
    worker.onerror = reject;
    worker.onmessage = () => resolve((message) => worker.postMessage(message, [message.port]));
  });
}

/** Needs `worker-src blob:`, but nothing of the host except the script. */
function throughBlob(url: URL, ended: AbortSignal): Promise<Send> {
  const script = new Blob([`import ${JSON.stringify(url.href)}`], { type: 'text/javascript' });
  const address = URL.createObjectURL(script);
  return direct(address, ended).finally(() => URL.revokeObjectURL(address));
}

/** A hidden frame of the script's own origin starts it, so the policy need only name that host. */
function throughFrame(url: URL, ended: AbortSignal) {
  const frame = document.createElement('iframe');
  frame.style.setProperty('display', 'none', 'important');
  frame.src = new URL('relay.html', url).href;
  const loaded = new Promise((resolve) => frame.addEventListener('load', resolve));
  const ready = new Promise<Send>((resolve) => {
    const onMessage = ({ source, origin }: MessageEvent) => {
      const relay = frame.contentWindow;
      if (relay && source === relay && origin === url.origin) {
        resolve((message) => relay.postMessage(message, origin, [message.port]));
      }
    };
    addEventListener('message', onMessage, { signal: ended });
  });
  ended.addEventListener('abort', () => frame.remove());
  document.documentElement.append(frame);
  return { loaded, ready };
}

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

async function fromOtherOrigin(url: URL, ended: AbortSignal): Promise<Send> {
  const [frameEnd, blobEnd] = [new AbortController(), new AbortController()];
  ended.addEventListener('abort', () => [frameEnd, blobEnd].forEach((end) => end.abort()));

  // A frame that was refused or not found loads like any other, and only its silence tells.
  const { loaded, ready } = throughFrame(url, frameEnd.signal);
  const tooLate = loaded.then(() => pause(GIVE_UP_MS)).then(() => Promise.reject(new Error()));
  const byBlob = loaded
    .then(() => pause(SECOND_WAY_MS))
    .then(() => throughBlob(url, blobEnd.signal));
  const { send, loser } = await Promise.any([
    Promise.race([ready, tooLate]).then((send) => ({ send, loser: blobEnd })),
    byBlob.then((send) => ({ send, loser: frameEnd })),
  ]);
  loser.abort();
  blobWon = loser === frameEnd;
  return send;
}

/** Starts the worker at `url`, which lives until `ended`. */
export function launch(url: URL, ended: AbortSignal): Promise<Send> {
  if (url.origin === location.origin) {
    return direct(url, ended);
  }
  const canFrame = !blobWon && 'document' in globalThis;
  return canFrame ? fromOtherOrigin(url, ended) : throughBlob(url, ended);
}
