import { useShared } from '../app/context';
import type { Device } from '../engine/report';
import { Buttons, Hint, Section } from '../ui/Form';
import { SeverityIcon } from '../ui/SeverityIcon';
import styles from './DriveView.module.css';
import type { ModelState } from './useModelRun';

/** Where the drive differs from a model that was given the same commands. */
export function ModelVerdict({ device, model }: { device: Device; model: ModelState }) {
  const { selectFrame } = useShared();
  const { run, failure, start } = model;
  const divergences = run?.report.findings.filter((finding) => finding.device === device.id);
  // The replay adds its own sentences to those of the analysis.
  const account = run?.report.devices
    .find(({ id }) => id === device.id)
    ?.drive?.account.slice(device.drive?.account.length);
  return (
    <Section title="Reference model">
      {start ? (
        <Buttons>
          <button onClick={start}>Replay the commands on it</button>
        </Buttons>
      ) : (
        <Hint>
          {failure?.message ?? (run ? account || 'There is none for this drive.' : 'Replaying…')}
        </Hint>
      )}
      {divergences?.map(({ severity, title, explanation, key_frame }, index) => (
        <p key={index} className={styles.divergence}>
          <SeverityIcon severity={severity} size={14} />
          <span>
            <button data-link onClick={() => key_frame && selectFrame(key_frame)}>
              {title}
            </button>{' '}
            {explanation}
          </span>
        </p>
      ))}
    </Section>
  );
}
