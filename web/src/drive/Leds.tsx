import type { Led } from '../engine/decoding';
import styles from './Leds.module.css';

/** The lamp only illustrates the words beside it. */
export function Leds({ leds }: { leds: Led[] }) {
  return (
    <ul className={styles.leds}>
      {leds.map(({ name, look, meaning }) => (
        <li key={name}>
          <span
            className={styles.lamp}
            data-colour={/green|red|yellow|orange/.exec(look)?.[0]}
            data-flashing={/flash|blink|flicker/.test(look)}
          />
          <span>
            <strong>{name}</strong> {look}
            {meaning && <span className={styles.meaning}>: {meaning}</span>}
          </span>
        </li>
      ))}
    </ul>
  );
}
