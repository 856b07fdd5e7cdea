import type { Finding, Report } from '../engine/report';
import { formatCount } from '../format';
import { Panel, PanelNote } from '../ui/Panel';
import { FindingItem } from './FindingItem';
import styles from './FindingList.module.css';

interface Props {
  report: Report;
  selected?: Finding;
  selectedFrame: number;
  onSelect: (finding: Finding) => void;
  onSelectFrame: (frame: number) => void;
}

const NOUNS = { error: 'error', warning: 'warning', info: 'note' };

function tally(findings: Finding[]): string {
  return Object.entries(NOUNS)
    .flatMap(([severity, noun]) => {
      const count = findings.filter((finding) => finding.severity === severity).length;
      return count > 0 ? formatCount(count, noun) : [];
    })
    .join(', ');
}

export function FindingList({ report, selected, selectedFrame, onSelect, onSelectFrame }: Props) {
  const { findings, devices } = report;
  return (
    <Panel title="Findings" subtitle={tally(findings)} className={styles.findings}>
      {findings.length === 0 && <PanelNote>Nothing to report.</PanelNote>}
      <ol className={styles.list}>
        {findings.map((finding, rank) => (
          <FindingItem
            key={rank}
            finding={finding}
            device={devices.find(({ id }) => id === finding.device)}
            open={finding === selected}
            selectedFrame={selectedFrame}
            onSelect={() => onSelect(finding)}
            onSelectFrame={onSelectFrame}
          />
        ))}
      </ol>
    </Panel>
  );
}
