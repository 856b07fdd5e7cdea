import type { KeyboardEvent } from 'react';

import styles from './FramesView.module.css';

interface Props {
  frameCount: number;
  onGo: (frame: number) => void;
}

export function GoToFrame({ frameCount, onGo }: Props) {
  function onKeyDown({ key, currentTarget: input }: KeyboardEvent<HTMLInputElement>) {
    // Frame numbers get copied from text that groups their digits.
    const frame = Number(input.value.replace(/[\s,.']/g, ''));
    const exists = Number.isInteger(frame) && frame >= 1 && frame <= frameCount;
    const refused = key === 'Enter' && !exists;
    input.setCustomValidity(refused ? `Type a frame number from 1 to ${frameCount}.` : '');
    if (key === 'Enter' && input.reportValidity()) {
      onGo(frame);
      input.select();
    }
  }

  return (
    <input
      className={styles.goTo}
      aria-label="Go to frame"
      placeholder="Go to frame"
      inputMode="numeric"
      enterKeyHint="go"
      onKeyDown={onKeyDown}
    />
  );
}
