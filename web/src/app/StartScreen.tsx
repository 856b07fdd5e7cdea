import { type ReactNode, useState } from 'react';

import { FailureNotice } from './FailureNotice';
import { OpenButton } from './OpenButton';
import { fetchSample, type Sample, SAMPLES } from './samples';
import styles from './StartScreen.module.css';

interface Props {
  onOpen: (file: File) => void;
  /** What went wrong with the last file. */
  children?: ReactNode;
}

export function StartScreen({ onOpen, children }: Props) {
  const [missingSample, setMissingSample] = useState<Sample>();

  function openSample(sample: Sample) {
    fetchSample(sample).then(onOpen, () => setMissingSample(sample));
  }

  return (
    <main className={styles.screen}>
      <div className={styles.column}>
        <h2 className={styles.headline}>Why did the drive stop?</h2>
        <p className={styles.lead}>
          Open a fieldbus capture to see what went wrong, what to do, and the frames that prove it.
        </p>
        {children}
        <div className={styles.dropZone}>
          <OpenButton className={styles.primary} onOpen={onOpen}>
            Choose a capture…
          </OpenButton>
          <p>or drop one anywhere on this page, or paste the lines of a log</p>
          <small>CANopen and EtherCAT, in pcap, pcapng, candump or PEAK TRC files</small>
        </div>
        <p className={styles.note}>The file is read in this browser and never leaves it.</p>

        <h3 className={styles.samplesTitle}>No capture at hand? Try a synthetic one.</h3>
        {missingSample && (
          <FailureNotice
            title={`Could not load ${missingSample.fileName}`}
            message="The server that this page came from did not send it."
            advice="Check that it is still running, then reload the page."
          />
        )}
        <div className={styles.samples}>
          {SAMPLES.map((sample) => (
            <button key={sample.url} className={styles.sample} onClick={() => openSample(sample)}>
              <strong>{sample.title}</strong>
              {sample.description}
            </button>
          ))}
        </div>
      </div>
    </main>
  );
}
