import { useShared } from '../app/context';
import type { Finding } from '../engine/report';
import { formatCount, formatSeconds } from '../format';
import { InferredBadge } from '../ui/Badge';
import { Buttons, Section } from '../ui/Form';
import { reveal } from '../ui/reveal';
import { SeverityIcon } from '../ui/SeverityIcon';
import { toneClass } from '../ui/tone';
import styles from './FindingItem.module.css';
import type { Ranked } from './ranking';

const INDENT = 22;

export function FindingItem({ finding, depth }: Ranked) {
  const shared = useShared();
  const open = finding === shared.finding;
  const cause = finding.cause === null ? undefined : shared.report.findings[finding.cause];
  const precedes = (finding.key_frame ?? Infinity) < (cause?.key_frame ?? 0);
  const facts = [
    cause && (precedes ? '↳ Related' : '↳ Consequence'),
    finding.time_s !== null && `at ${formatSeconds(finding.time_s)}`,
    finding.key_frame !== null && `frame ${finding.key_frame}`,
    finding.count > 1 && formatCount(finding.count, 'time'),
  ];
  return (
    <li
      className={`${styles.finding} ${toneClass(finding.severity)}`}
      style={{ paddingLeft: Math.min(depth, 3) * INDENT }}
    >
      <button
        ref={open ? reveal : undefined}
        className={styles.heading}
        aria-expanded={open}
        onClick={() => shared.selectFinding(finding)}
      >
        <SeverityIcon severity={finding.severity} />
        <span>
          <strong>{finding.title}</strong>
          <span className={styles.facts}>
            {facts.filter(Boolean).join(' · ')} {finding.inferred && <InferredBadge />}
          </span>
        </span>
      </button>
      {open && <FindingBody finding={finding} />}
    </li>
  );
}

function FindingBody({ finding }: { finding: Finding }) {
  const { report, target, tabs, helpLink, actions, openFrame } = useShared();
  const device = report.devices.find(({ id }) => id === finding.device);
  const inference = finding.inferred && device?.drive?.note;
  const help = helpLink?.(finding.code);
  return (
    <div className={styles.body}>
      <p>{finding.explanation}</p>
      {finding.advice && (
        <Section title="What to do">
          <p>{finding.advice}</p>
        </Section>
      )}
      {finding.evidence.length > 0 && (
        <Section title="Evidence">
          <ol className={styles.evidence}>
            {finding.evidence.map(({ frame, note }, index) => (
              <li key={index}>
                <button aria-current={frame === target.frame} onClick={() => openFrame(frame)}>
                  <span className={styles.link}>Frame {frame}</span> <span>{note}</span>
                </button>
              </li>
            ))}
          </ol>
        </Section>
      )}
      {inference && (
        <Section title="What was inferred">
          <p>{inference}</p>
        </Section>
      )}
      <Buttons>
        {device && tabs.includes('drive') && (
          <button onClick={() => actions.navigate({ tab: 'drive', device: device.id })}>
            Show in the timeline
          </button>
        )}
        {help && (
          <a href={help} target="_blank" rel="noreferrer">
            Help on this finding
          </a>
        )}
        <code className={styles.code}>{finding.code}</code>
      </Buttons>
    </div>
  );
}
