const PATHS = {
  logo: 'M7 1.3a5.7 5.7 0 1 0 0 11.4A5.7 5.7 0 0 0 7 1.3Zm4.3 10 3.4 3.4M3.7 8.7h1.6V5.3h3.4v3.4h1.6',
  theme: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2Zm0 0v12M8 5h5M8 8h6M8 11h5',
  play: 'M4.5 3v10l8-5Z',
  pause: 'M5.5 3v10m5-10v10',
  back: 'm10 3.5-4.5 4.5 4.5 4.5',
  forward: 'm6 3.5 4.5 4.5L6 12.5',
  previous: 'M4 3.5v9m8-9L7.5 8l4.5 4.5',
  next: 'M12 3.5v9m-8-9L8.5 8 4 12.5',
  down: 'M3.5 6 8 10.5 12.5 6',
  close: 'm4 4 8 8m0-8-8 8',
};

export type IconName = keyof typeof PATHS;

/** Says nothing to a screen reader: label the control that it is on. */
export function Icon({ name, size = 14 }: { name: IconName; size?: number }) {
  return (
    <svg aria-hidden viewBox="0 0 16 16" width={size} height={size} style={{ verticalAlign: -2 }}>
      <path
        d={PATHS[name]}
        fill="none"
        stroke="currentColor"
        strokeWidth={1.5}
        strokeLinecap="round"
        strokeLinejoin="round"
      />
    </svg>
  );
}
