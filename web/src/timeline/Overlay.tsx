import type { Ref } from 'react';

import { toPixel, type Viewport } from './axis';
import styles from './Overlay.module.css';

interface Props {
  ref: Ref<HTMLDivElement>;
  viewport: Viewport;
  cursor?: number;
  pointerX?: number;
  drag?: { left: number; width: number };
}

/** What crosses all lanes: the selected frame, the pointer, and the stretch being dragged out. */
export function Overlay({ ref, viewport, cursor, pointerX, drag }: Props) {
  return (
    <div ref={ref} className={styles.overlay}>
      {pointerX !== undefined && <div className={styles.pointer} style={{ left: pointerX }} />}
      {cursor !== undefined && (
        <div className={styles.cursor} style={{ left: toPixel(viewport, cursor) }} />
      )}
      {drag && <div className={styles.drag} style={drag} />}
    </div>
  );
}
