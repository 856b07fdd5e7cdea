import { memo, type ReactNode } from 'react';

import { formatCount } from '../format';
import { toneClass } from '../ui/tone';
import type { Viewport } from './axis';
import styles from './BandLane.module.css';
import { Lane, type LaneView, Readout } from './Lane';
import type { Band } from './lanes';
import { type Block, blocks, changeAt, MIN_BLOCK_PIXELS } from './series';

interface Props {
  band: Band;
  view: LaneView;
  /** Before its name. */
  control?: ReactNode;
  onHide?: () => void;
}

export function BandLane({ band, view, control, onHide }: Props) {
  const index = view.moment ? changeAt(band, view.moment) : -1;
  const value = index < 0 ? undefined : band.label(index);
  return (
    <Lane
      name={band.title}
      series={[band]}
      view={view}
      legend={
        <Readout title={band.title} description={band.description} value={value} swatch={control} />
      }
      onHide={onHide}
    >
      <Blocks band={band} viewport={view.viewport} />
    </Lane>
  );
}

const MIN_NAME_PIXELS = 36;
const CODE_CHARACTER_PIXELS = 7.5;

/** The start of a name is a hint, but the start of a number would mislead. */
const fits = (label: string, width: number) =>
  width >= (/^\d/.test(label) ? 4 + label.length * CODE_CHARACTER_PIXELS : MIN_NAME_PIXELS);

/** A fault that lasted one cycle must show at any zoom, so it lends its tone to a whole block. */
function blockClass({ tone }: Band, { first, last }: Block): string {
  if (!tone) {
    return styles.code ?? '';
  }
  let index = first;
  while (index < last && tone(index) !== 'error') {
    index++;
  }
  return toneClass(tone(index));
}

export const Blocks = memo(function Blocks({ band, viewport }: { band: Band; viewport: Viewport }) {
  return blocks(band.positions, viewport).map((block) => {
    const { first, last, left, width } = block;
    const crowded = last > first;
    const label = crowded ? formatCount(last - first + 1, 'change') : band.label(first);
    return (
      <div
        key={first}
        className={`${styles.block} ${blockClass(band, block)}`}
        data-crowded={crowded}
        data-brief={width < MIN_BLOCK_PIXELS}
        style={{ left, width: Math.max(width, MIN_BLOCK_PIXELS) }}
        title={crowded ? `${label}: zoom in to see them` : label}
      >
        {fits(label, width) && label}
      </div>
    );
  });
});
