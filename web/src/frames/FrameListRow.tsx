import { memo } from 'react';

import type { FrameRow } from '../engine/frame';
import { Badge } from '../ui/Badge';
import styles from './FrameList.module.css';
import { ROW_HEIGHT } from './useVirtualRows';

const COLUMNS = {
  number: 'Frame',
  time: 'Time (s)',
  protocol: 'Protocol',
  device: 'Device',
  summary: 'Summary',
};

export function FrameListHeader() {
  return (
    <div role="row" aria-rowindex={1} className={styles.header}>
      {Object.entries(COLUMNS).map(([column, title]) => (
        <span key={column} role="columnheader" className={styles[column]}>
          {title}
        </span>
      ))}
    </div>
  );
}

interface Props {
  id: string;
  frame: number;
  /** Missing while its page loads. */
  row?: FrameRow;
  top: number;
  /** By device id. */
  addresses: Map<string, string>;
  selected: boolean;
  evidenceNote?: string;
  onSelect: (frame: number) => void;
}

export const FrameListRow = memo(function FrameListRow(props: Props) {
  const { id, frame, row, top, addresses, selected, evidenceNote, onSelect } = props;
  return (
    <div
      id={id}
      role="row"
      aria-rowindex={frame + 1}
      aria-selected={selected}
      data-evidence={evidenceNote !== undefined}
      data-foreign={row?.bus === null}
      className={styles.row}
      style={{ top, height: ROW_HEIGHT }}
      onClick={() => onSelect(frame)}
    >
      <span role="gridcell" className={styles.number}>
        {evidenceNote !== undefined && (
          <span role="img" aria-label="Evidence" title={evidenceNote} className={styles.mark}>
            ◆
          </span>
        )}
        {frame}
      </span>
      <span role="gridcell" className={styles.time}>
        {row?.time_s?.toFixed(6)}
      </span>
      <span role="gridcell" className={styles.protocol}>
        {row?.protocol}
      </span>
      <span role="gridcell" className={styles.device}>
        {row?.device && (addresses.get(row.device) ?? row.device)}
      </span>
      <span role="gridcell" className={styles.summary} title={row?.summary}>
        {row?.malformed && (
          <Badge tone="error" title={row.malformed}>
            malformed
          </Badge>
        )}{' '}
        {row?.summary}
      </span>
    </div>
  );
});
