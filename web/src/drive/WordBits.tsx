import type { DecodedValue } from '../engine/decoding';
import { Hint, Section } from '../ui/Form';
import styles from './WordBits.module.css';

export function WordBits({ title, word }: { title: string; word: DecodedValue | null }) {
  return (
    <Section title={title}>
      {word ? (
        <div>
          <p>
            <code className={styles.word}>{word.text}</code> <strong>{word.meaning}</strong>
          </p>
          <ul className={styles.bits}>
            {word.bits.map(({ bit, set, name }) => (
              <li key={bit} data-set={set}>
                <span className={styles.number}>{bit}</span>
                <span className={styles.value}>{Number(set)}</span>
                <span>{name ?? '(no name)'}</span>
              </li>
            ))}
          </ul>
        </div>
      ) : (
        <Hint>Not seen yet.</Hint>
      )}
    </Section>
  );
}
