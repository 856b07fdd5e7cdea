/**
 * Lets a call through once `firstMs` have passed, and then every `laterMs`. A call that is itself
 * slow comes more rarely, so that it takes a tenth of the time at most.
 */
export function throttle<Arguments extends unknown[]>(
  call: (...values: Arguments) => void,
  firstMs: number,
  laterMs = firstMs,
): (...values: Arguments) => undefined {
  let due = performance.now() + firstMs;
  return (...values) => {
    const began = performance.now();
    if (began >= due) {
      call(...values);
      due = began + Math.max(laterMs, 10 * (performance.now() - began));
    }
  };
}
