import { type DragEvent, type RefObject, useEffect, useState } from 'react';

const carriesFiles = (event: DragEvent) => event.dataTransfer.types.includes('Files');

/** Takes a file that is dropped on the element which gets `dropHandlers`. */
export function useDrop(onFile: (file: File) => void) {
  // Entering a child comes before leaving its parent, so a count tells whether we are still inside.
  const [depth, setDepth] = useState(0);

  const dropHandlers = {
    onDragEnter: (event: DragEvent) => {
      if (carriesFiles(event)) {
        setDepth((old) => old + 1);
      }
    },
    onDragLeave: () => setDepth((old) => Math.max(0, old - 1)),
    onDragOver: (event: DragEvent) => {
      if (carriesFiles(event)) {
        event.preventDefault();
      }
    },
    onDrop: (event: DragEvent) => {
      setDepth(0);
      const [file] = event.dataTransfer.files;
      if (file) {
        event.preventDefault();
        onFile(file);
      }
    },
  };
  return { dragging: depth > 0, dropHandlers };
}

/** Takes a pasted file or text as a capture, unless the paste was meant for something else. */
export function usePaste(root: RefObject<HTMLElement | null>, onFile: (file: File) => void) {
  useEffect(() => {
    function onPaste({ target, clipboardData }: ClipboardEvent) {
      // With nothing focused, the browser sends a paste to the body.
      const ours = target === document.body || root.current?.contains(target as Node);
      if (!ours || target instanceof HTMLInputElement || !clipboardData) {
        return;
      }
      const [file] = clipboardData.files;
      const text = clipboardData.getData('text/plain');
      if (file) {
        onFile(file);
      } else if (text.trim()) {
        onFile(new File([text], 'Pasted text'));
      }
    }
    document.addEventListener('paste', onPaste);
    return () => document.removeEventListener('paste', onPaste);
  }, [root, onFile]);
}
