import type { ReactNode } from 'react';

import styles from './Header.module.css';
import logo from './logo.svg';

export function Header({ children }: { children?: ReactNode }) {
  return (
    <header className={styles.header}>
      <h1 className={styles.brand}>
        <img src={logo} alt="" width={20} height={20} />
        fieldlens
      </h1>
      {children}
    </header>
  );
}
