import { Fragment, type ReactNode } from 'react';

import styles from './Facts.module.css';

export interface Fact {
  name: ReactNode;
  value: ReactNode;
}

/** Names and values in two columns. A fact with no value is left out. */
export function Facts({ facts }: { facts: Fact[] }) {
  return (
    <dl className={styles.facts}>
      {facts.map(
        ({ name, value }, index) =>
          Boolean(value) && (
            <Fragment key={index}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </Fragment>
          ),
      )}
    </dl>
  );
}
