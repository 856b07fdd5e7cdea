import { useShared } from '../app/context';
import { OpenButton } from '../app/OpenButton';
import { useAnalysis } from '../app/useAnalysis';
import { Notice } from '../ui/Notice';
import { Panel, PanelNote } from '../ui/Panel';
import styles from './Compare.module.css';
import { Side } from './Side';

/** The open capture beside another of the same machine. */
export function CompareView({ other }: { other?: File }) {
  const { name, report, options, actions } = useShared();
  const { result, failure, progress } = useAnalysis(other, options);
  const choose = ([file]: File[]) => actions.compareWith(file);

  if (!other) {
    return (
      <div className={styles.invitation}>
        <h2>What is different from when it worked?</h2>
        <p>
          Choose a capture of the same machine running well, to see what differs in devices,
          start-up, parameters, layouts and timing.
        </p>
        <OpenButton primary onOpen={choose}>
          Choose the good capture…
        </OpenButton>
      </div>
    );
  }
  return (
    <Panel title="Compare" tools={<OpenButton onOpen={choose}>Choose another…</OpenButton>}>
      <div role="group" aria-label="Both captures" tabIndex={0} className={styles.body}>
        {failure && <Notice title={`Could not analyze ${other.name}`} {...failure} />}
        {result ? (
          <div className={styles.sides}>
            <Side role="Good capture" name={other.name} report={result.report} />
            <Side role="This capture" name={name} report={report} />
          </div>
        ) : (
          !failure && (
            <PanelNote>
              Reading {other.name}… {Math.floor(progress.fraction * 100)} %
            </PanelNote>
          )
        )}
      </div>
    </Panel>
  );
}
