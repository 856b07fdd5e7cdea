import {
  type CSSProperties,
  type KeyboardEvent,
  useId,
  useLayoutEffect,
  useMemo,
  useRef,
} from 'react';

import type { FrameTarget } from '../app/useSelection';
import type { Engine } from '../engine/Engine';
import type { Evidence, Report } from '../engine/report';
import { Panel } from '../ui/Panel';
import styles from './FrameList.module.css';
import { FrameListHeader, FrameListRow } from './FrameListRow';
import { GoToFrame } from './GoToFrame';
import { useRowCache } from './useRowCache';
import { useVirtualRows } from './useVirtualRows';

interface Props {
  engine: Engine;
  report: Report;
  target: FrameTarget;
  evidence: Evidence[];
  onSelect: (frame: number) => void;
}

export function FrameList({ engine, report, target, evidence, onSelect }: Props) {
  const id = useId();
  const frameCount = report.capture.frames;
  const scroller = useRef<HTMLDivElement>(null);
  const { height, viewHeight, items, onScroll, reveal, rowsPerPage } = useVirtualRows(
    scroller,
    frameCount,
  );
  const shown = items.map(({ row, start }) => ({ frame: row + 1, start }));
  const cache = useRowCache(engine, shown[0]?.frame, shown.at(-1)?.frame);
  const addresses = useMemo(
    () => new Map(report.devices.map((device) => [device.id, device.address])),
    [report],
  );

  // Also when the list gets shorter, as it does when signals arrive in the timeline above.
  useLayoutEffect(() => reveal(target.frame - 1), [reveal, target, viewHeight]);

  function onKeyDown(event: KeyboardEvent) {
    const moves: Record<string, number> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -rowsPerPage(),
      PageDown: rowsPerPage(),
      Home: -frameCount,
      End: frameCount,
    };
    const move = moves[event.key];
    if (move) {
      event.preventDefault();
      onSelect(target.frame + move);
    }
  }

  return (
    <Panel
      title="Frames"
      subtitle={evidence.length > 0 && '◆ evidence for the open finding'}
      tools={<GoToFrame frameCount={frameCount} onGo={onSelect} />}
    >
      <div
        role="grid"
        aria-label="Frames"
        aria-rowcount={frameCount + 1}
        className={styles.grid}
        style={{ '--digits': String(frameCount).length } as CSSProperties}
      >
        <FrameListHeader />
        <div
          ref={scroller}
          role="rowgroup"
          tabIndex={0}
          aria-activedescendant={`${id}${target.frame}`}
          className={styles.scroller}
          onScroll={onScroll}
          onKeyDown={onKeyDown}
        >
          <div className={styles.rows} style={{ height }}>
            {shown.map(({ frame, start }) => (
              <FrameListRow
                key={frame}
                id={`${id}${frame}`}
                frame={frame}
                row={cache.get(frame)}
                top={start}
                addresses={addresses}
                selected={frame === target.frame}
                evidenceNote={evidence.find((entry) => entry.frame === frame)?.note}
                onSelect={onSelect}
              />
            ))}
          </div>
        </div>
      </div>
    </Panel>
  );
}
