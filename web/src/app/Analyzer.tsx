import { useCallback, useRef, useState } from 'react';

import theme from '../ui/theme.module.css';
import styles from './Analyzer.module.css';
import { CaptureScreen } from './CaptureScreen';
import { Header } from './Header';
import { StartScreen } from './StartScreen';
import { useDrop, usePaste } from './useCaptureInput';

/** The whole application. It fills the element it is put in. */
export function Analyzer() {
  const root = useRef<HTMLDivElement>(null);
  // The serial number makes opening the same file again a fresh start.
  const [opened, setOpened] = useState<{ file: File; serial: number }>();
  const open = useCallback((file: File) => {
    setOpened((old) => ({ file, serial: (old?.serial ?? 0) + 1 }));
  }, []);
  const close = () => setOpened(undefined);

  const { dragging, dropHandlers } = useDrop(open);
  usePaste(root, open);

  return (
    <div ref={root} className={`${theme.root} ${styles.analyzer}`} {...dropHandlers}>
      {opened ? (
        <CaptureScreen key={opened.serial} file={opened.file} onOpen={open} onClose={close} />
      ) : (
        <>
          <Header />
          <StartScreen onOpen={open} />
        </>
      )}
      {dragging && <div className={styles.dropHint}>Drop the capture to analyze it</div>}
    </div>
  );
}
