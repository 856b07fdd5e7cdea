/** A `ref` for the selected item of a list: scrolls to it when it becomes the selected one. */
export function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}
