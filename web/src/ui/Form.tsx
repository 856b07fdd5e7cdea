import { type ReactNode, useId } from 'react';

import styles from './Form.module.css';

export function Form({ onSubmit, children }: { onSubmit?: () => void; children: ReactNode }) {
  return (
    <form
      className={styles.form}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit?.();
      }}
    >
      {children}
    </form>
  );
}

interface RowProps {
  label: string;
  hint?: ReactNode;
  /** Gets the id to give the control. */
  children: (id: string) => ReactNode;
}

export function FormRow({ label, hint, children }: RowProps) {
  const id = useId();
  return (
    <div className={styles.row}>
      <label htmlFor={id}>{label}</label>
      {children(id)}
      {hint && <small>{hint}</small>}
    </div>
  );
}

interface FieldProps extends Omit<RowProps, 'children'> {
  value: string;
  onChange: (value: string) => void;
}

export function TextRow(props: FieldProps & { placeholder?: string; autoFocus?: boolean }) {
  return (
    <FormRow label={props.label} hint={props.hint}>
      {(id) => (
        <input
          id={id}
          value={props.value}
          placeholder={props.placeholder}
          spellCheck={false}
          autoComplete="off"
          data-autofocus={props.autoFocus}
          onChange={(event) => props.onChange(event.target.value)}
        />
      )}
    </FormRow>
  );
}

export type Choice = readonly [value: string, label: string];

export function SelectRow(props: FieldProps & { choices: readonly Choice[] }) {
  return (
    <FormRow label={props.label} hint={props.hint}>
      {(id) => (
        <select
          id={id}
          value={props.value}
          onChange={(event) => props.onChange(event.target.value)}
        >
          {[...new Map(props.choices)].map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </FormRow>
  );
}

export function Buttons({ children }: { children: ReactNode }) {
  return <div className={styles.buttons}>{children}</div>;
}

/** A titled part of a dialog or a side panel. */
export function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div role="group" aria-label={title} className={styles.section}>
      <h3>{title}</h3>
      {children}
    </div>
  );
}

export function Hint({ children }: { children: ReactNode }) {
  return <p className={styles.hint}>{children}</p>;
}
