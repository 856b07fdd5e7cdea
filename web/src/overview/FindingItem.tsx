import type { Device, Finding } from '../engine/report';
import { deviceTitle, formatCount, formatSeconds } from '../format';
import { InferredBadge } from '../ui/Badge';
import { reveal } from '../ui/reveal';
import { SeverityIcon } from '../ui/SeverityIcon';
import { toneClass } from '../ui/tone';
import styles from './FindingItem.module.css';

interface Props {
  finding: Finding;
  device?: Device;
  open: boolean;
  selectedFrame: number;
  onSelect: () => void;
  onSelectFrame: (frame: number) => void;
}

export function FindingItem(props: Props) {
  const { finding, device, open, onSelect } = props;
  const facts = [
    device && deviceTitle(device),
    finding.time_s !== null && `at ${formatSeconds(finding.time_s)}`,
    finding.count > 1 && formatCount(finding.count, 'time'),
  ];
  return (
    <li className={`${styles.finding} ${toneClass(finding.severity)}`}>
      <button
        ref={open ? reveal : undefined}
        className={styles.heading}
        aria-expanded={open}
        onClick={onSelect}
      >
        <SeverityIcon severity={finding.severity} />
        <span>
          <strong>{finding.title}</strong>
          <span className={styles.facts}>
            {facts.filter(Boolean).join(' · ')} {finding.inferred && <InferredBadge />}
          </span>
        </span>
      </button>
      {open && <FindingBody {...props} />}
    </li>
  );
}

function FindingBody({ finding, device, selectedFrame, onSelectFrame }: Props) {
  const inference = finding.inferred && device?.drive?.note;
  return (
    <div className={styles.body}>
      <p>{finding.explanation}</p>
      {finding.advice && (
        <div>
          <h3>What to do</h3>
          <p>{finding.advice}</p>
        </div>
      )}
      {finding.evidence.length > 0 && (
        <div>
          <h3>Evidence</h3>
          <ol className={styles.evidence}>
            {finding.evidence.map(({ frame, note }, index) => (
              <li key={index}>
                <button aria-current={frame === selectedFrame} onClick={() => onSelectFrame(frame)}>
                  <span className={styles.link}>Frame {frame}</span> <span>{note}</span>
                </button>
              </li>
            ))}
          </ol>
        </div>
      )}
      {inference && (
        <div>
          <h3>What was inferred</h3>
          <p>{inference}</p>
        </div>
      )}
      <code className={styles.code}>{finding.code}</code>
    </div>
  );
}
