import { Bus } from './Bus';
import { CaptureQuality } from './CaptureQuality';
import { FindingList } from './FindingList';
import styles from './Overview.module.css';

export function Overview() {
  return (
    <div className={styles.view}>
      <FindingList />
      <Bus />
      <CaptureQuality />
    </div>
  );
}
