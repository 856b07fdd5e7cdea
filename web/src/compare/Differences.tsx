import { useShared } from '../app/context';
import type { Difference } from '../engine/comparison';
import { formatName } from '../format';
import styles from './Compare.module.css';

const GROUPS: Record<Difference['weight'], string> = {
  matters: 'Could be the cause',
  result: 'What came of it',
  minor: 'Probably harmless',
};

export function Differences({ differences }: { differences: Difference[] }) {
  const { openFrame } = useShared();
  const row = (
    { device_label, kind, subject, is_finding, good, bad }: Difference,
    index: number,
  ) => (
    <tr key={index}>
      <th scope="row">
        {is_finding ? 'Finding' : subject}
        <small>
          {[device_label, is_finding ? subject : formatName(kind)].filter(Boolean).join(' · ')}
        </small>
      </th>
      <td>
        {good.text}
        {good.frame !== null && <small>Frame {good.frame}</small>}
      </td>
      <td>
        {bad.text}
        {bad.frame !== null && (
          <small>
            <button data-link onClick={() => openFrame(bad.frame ?? 1)}>
              Frame {bad.frame}
            </button>
          </small>
        )}
      </td>
    </tr>
  );
  return Object.entries(GROUPS).map(([weight, title]) => {
    const group = differences.filter((difference) => difference.weight === weight);
    return (
      group.length > 0 && (
        <table key={weight} aria-label={title} className={styles.differences}>
          <thead>
            <tr>
              <th scope="col">{title}</th>
              <th scope="col">Good capture</th>
              <th scope="col">This capture</th>
            </tr>
          </thead>
          <tbody>{group.map(row)}</tbody>
        </table>
      )
    );
  });
}
