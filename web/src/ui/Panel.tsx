import type { ReactNode } from 'react';

import styles from './Panel.module.css';

interface Props {
  title: string;
  /** Beside the title. */
  subtitle?: ReactNode;
  /** At the far end of the title bar. */
  tools?: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Panel({ title, subtitle, tools, className = '', children }: Props) {
  return (
    <section aria-label={title} className={`${styles.panel} ${className}`}>
      <div className={styles.bar}>
        <h2>{title}</h2>
        <span className={styles.subtitle}>{subtitle}</span>
        {tools}
      </div>
      {children}
    </section>
  );
}

/** What a panel says when it has nothing to list. */
export function PanelNote({ children }: { children: ReactNode }) {
  return <p className={styles.note}>{children}</p>;
}
