import { useShared } from '../app/context';
import { PanelNote } from './Panel';

/** Stands in for what the second read of the file has yet to bring. */
export function SurveyNote({ what }: { what: string }) {
  const { surveys, surveyed, stage } = useShared();
  if (surveys > 0) {
    return null;
  }
  return (
    <PanelNote>
      {stage === 'provisional'
        ? `The ${what} follow once the whole file is read.`
        : `Reading the ${what}… ${Math.floor(surveyed * 100)} %`}
    </PanelNote>
  );
}
