import type { Endpoint } from 'comlink';

/**
 * Hides from Comlink that this is a port. It would close one as soon as its proxy is collected as
 * garbage, even with an answer still to come.
 */
export function endpointOf(port: MessagePort): Endpoint {
  port.start();
  return {
    postMessage: (message, transfer = []) => port.postMessage(message, transfer),
    addEventListener: (type, listener) => port.addEventListener(type, listener),
    removeEventListener: (type, listener) => port.removeEventListener(type, listener),
  };
}
