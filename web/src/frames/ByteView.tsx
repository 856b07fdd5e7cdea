import { useRef } from 'react';

import type { Field } from '../engine/frame';
import { reveal } from '../ui/reveal';
import { useWidth } from '../ui/useWidth';
import styles from './ByteView.module.css';
import { covers } from './fieldOutline';

interface Props {
  hex: string;
  selected?: Field;
  pointed?: Field;
  onSelect: (byte: number) => void;
  onPoint: (byte: number | null) => void;
}

const WIDTH_FOR_SIXTEEN = 500;

function printable(digits: string): string {
  const code = parseInt(digits, 16);
  return code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : '·';
}

export function ByteView({ hex, selected, pointed, onSelect, onPoint }: Props) {
  const view = useRef<HTMLDivElement>(null);
  const perLine = useWidth(view) >= WIDTH_FOR_SIXTEEN ? 16 : 8;
  const bytes = hex.toUpperCase().match(/[0-9A-F]{2}/g) ?? [];
  const starts = Array.from({ length: Math.ceil(bytes.length / perLine) }, (_, n) => n * perLine);

  const cells = (start: number, show: (digits: string) => string) =>
    bytes.slice(start, start + perLine).map((digits, column) => {
      const byte = start + column;
      return (
        <span
          key={column}
          ref={byte === selected?.offset ? reveal : undefined}
          data-selected={selected && covers(selected, byte)}
          data-pointed={pointed && covers(pointed, byte)}
          onClick={() => onSelect(byte)}
          onPointerEnter={() => onPoint(byte)}
        >
          {show(digits)}
        </span>
      );
    });

  return (
    <div
      ref={view}
      role="group"
      aria-label="Bytes"
      tabIndex={0}
      className={styles.bytes}
      onPointerLeave={() => onPoint(null)}
    >
      {starts.map((start) => (
        <div key={start} className={styles.line}>
          <span className={styles.offset}>{start.toString(16).padStart(4, '0')}</span>
          <span className={styles.hex} style={{ width: `${3 * perLine}ch` }}>
            {cells(start, (digits) => `${digits} `)}
          </span>
          <span aria-hidden className={styles.text}>
            {cells(start, printable)}
          </span>
        </div>
      ))}
    </div>
  );
}
