import healthyStart from '@captures/canopen-healthy-start.log?url';
import overcurrentTrip from '@captures/canopen-overcurrent-trip.log?url';

export interface Sample {
  title: string;
  description: string;
  fileName: string;
  url: string;
}

export const SAMPLES: Sample[] = [
  {
    title: 'A trip that will not reset',
    description: 'The load jams, the drive trips, and the reset has no effect.',
    fileName: 'canopen-overcurrent-trip.log',
    url: overcurrentTrip,
  },
  {
    title: 'A healthy start',
    description: 'The drive is set up, enabled and ramped to speed.',
    fileName: 'canopen-healthy-start.log',
    url: healthyStart,
  },
];

export async function fetchSample({ url, fileName }: Sample): Promise<File> {
  const response = await fetch(url);
  if (!response.ok) {
    throw new Error(`HTTP ${response.status}`);
  }
  return new File([await response.blob()], fileName);
}
