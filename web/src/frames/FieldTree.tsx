import { type KeyboardEvent, useId } from 'react';

import { reveal } from '../ui/reveal';
import type { FieldLine } from './fieldOutline';
import styles from './FieldTree.module.css';

interface Props {
  lines: FieldLine[];
  /** The paths of the lines whose children are hidden. */
  folded: string[];
  selected?: FieldLine;
  pointed?: FieldLine;
  onSelect: (line: FieldLine) => void;
  onToggle: (line: FieldLine) => void;
  onPoint: (line?: FieldLine) => void;
}

const INDENT = 14;

export function FieldTree(props: Props) {
  const { lines, folded, selected, pointed, onSelect, onToggle, onPoint } = props;
  const id = useId();
  const shown = lines.filter(({ ancestors }) => !ancestors.some((path) => folded.includes(path)));
  const selectedIndex = selected ? shown.indexOf(selected) : -1;
  /** Undefined for a leaf. */
  const isOpen = (line: FieldLine) =>
    line.field.children.length > 0 ? !folded.includes(line.path) : undefined;

  function onKeyDown(event: KeyboardEvent) {
    const moves: Record<string, FieldLine | undefined> = {
      ArrowUp: shown[selectedIndex - 1],
      ArrowDown: shown[selectedIndex + 1],
      ArrowLeft: shown.find(({ path }) => path === selected?.ancestors.at(-1)),
      ArrowRight: selected && isOpen(selected) ? shown[selectedIndex + 1] : undefined,
      Home: shown[0],
      End: shown.at(-1),
    };
    if (!(event.key in moves)) {
      return;
    }
    event.preventDefault();
    const open = selected && isOpen(selected);
    const next = moves[event.key];
    if (selected && open !== undefined && event.key === (open ? 'ArrowLeft' : 'ArrowRight')) {
      onToggle(selected);
    } else if (next) {
      onSelect(next);
    }
  }

  return (
    <div
      role="tree"
      aria-label="Fields"
      aria-activedescendant={selectedIndex < 0 ? undefined : `${id}${selectedIndex}`}
      tabIndex={0}
      className={styles.tree}
      onKeyDown={onKeyDown}
      onPointerLeave={() => onPoint()}
    >
      {shown.map((line, index) => (
        <div
          key={line.path}
          id={`${id}${index}`}
          ref={line === selected ? reveal : undefined}
          role="treeitem"
          aria-level={line.ancestors.length + 1}
          aria-expanded={isOpen(line)}
          aria-selected={line === selected}
          data-pointed={line === pointed}
          title={line.field.name ?? undefined}
          className={styles.line}
          style={{ paddingLeft: 4 + INDENT * line.ancestors.length }}
          onClick={() => onSelect(line)}
          onPointerEnter={() => onPoint(line)}
        >
          <span aria-hidden className={styles.twisty} onClick={() => onToggle(line)} />
          <span>
            <span className={styles.label}>{line.field.label}</span> {line.field.text}
          </span>
        </div>
      ))}
    </div>
  );
}
