import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef, useState } from 'react';

import styles from './ResizablePane.module.css';

const KEY_STEPS: Record<string, number> = { ArrowUp: -24, ArrowDown: 24 };

/** As tall as its content, within limits, until the user drags its lower edge. */
export function ResizablePane({ label, children }: { label: string; children: ReactNode }) {
  const pane = useRef<HTMLDivElement>(null);
  const [height, setHeight] = useState<number>();

  function onPointerMove({ currentTarget, pointerId, clientY }: PointerEvent) {
    if (pane.current && currentTarget.hasPointerCapture(pointerId)) {
      setHeight(Math.max(0, clientY - pane.current.getBoundingClientRect().top));
    }
  }

  function onKeyDown(event: KeyboardEvent) {
    const step = KEY_STEPS[event.key];
    if (pane.current && step) {
      event.preventDefault();
      setHeight(pane.current.offsetHeight + step);
    }
  }

  return (
    <>
      <div
        ref={pane}
        className={height === undefined ? styles.fitted : styles.resized}
        style={{ height }}
      >
        {children}
      </div>
      <div
        role="separator"
        aria-label={label}
        aria-valuenow={Math.round(height ?? 0)}
        aria-valuetext={height === undefined ? 'automatic' : `${Math.round(height)} pixels`}
        tabIndex={0}
        className={styles.handle}
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={onPointerMove}
        onDoubleClick={() => setHeight(undefined)}
        onKeyDown={onKeyDown}
      />
    </>
  );
}
