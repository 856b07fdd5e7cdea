import { useMemo, useState } from 'react';

import { useShared } from '../app/context';
import { useShownSignals } from '../drive/useShownSignals';
import type { Device } from '../engine/report';
import { deviceTitle, formatCount, formatHex } from '../format';
import { BandLane } from '../timeline/BandLane';
import type { LaneView } from '../timeline/Lane';
import { defaultSignals, signalLanes, stateBands } from '../timeline/lanes';
import { PlotLane } from '../timeline/PlotLane';
import { TimeSurface, ZoomButtons } from '../timeline/TimeSurface';
import { InferredBadge } from '../ui/Badge';
import { Panel, PanelNote } from '../ui/Panel';
import { SeverityIcon } from '../ui/SeverityIcon';
import styles from './Overview.module.css';

const DEVICES_AT_A_TIME = 50;

/** Every device's states over time. Those with a finding come first, and then the drives. */
export function Bus() {
  const { report } = useShared();
  const [limit, setLimit] = useState(DEVICES_AT_A_TIME);
  const devices = useMemo(() => {
    const troubled = new Set(report.findings.map((f) => f.severity !== 'info' && f.device));
    const rank = ({ id, drive }: Device) => (troubled.has(id) ? 0 : drive ? 1 : 2);
    return report.devices.toSorted((a, b) => rank(a) - rank(b));
  }, [report]);

  const footer = devices.length > limit && (
    <PanelNote>
      <button onClick={() => setLimit(limit + DEVICES_AT_A_TIME)}>Show more devices</button>
    </PanelNote>
  );
  return (
    <Panel title="Devices" subtitle={formatCount(devices.length, 'device')} tools={<ZoomButtons />}>
      {devices.length === 0 ? (
        <PanelNote>No device shows itself in this capture.</PanelNote>
      ) : (
        <TimeSurface findings={report.findings} footer={footer}>
          {(view) =>
            devices
              .slice(0, limit)
              .map((device) => <DeviceLanes key={device.id} device={device} view={view} />)
          }
        </TimeSurface>
      )}
    </Panel>
  );
}

function DeviceLanes({ device, view }: { device: Device; view: LaneView }) {
  const { report, device: selected, tabs, actions } = useShared();
  const bands = useMemo(() => stateBands(device), [device]);
  const { id, drive, vendor_id, product_id } = device;
  const problem = report.findings.find((f) => f.device === id && f.severity !== 'info');
  const facts = [
    device.name,
    device.model,
    drive && `${drive.profile_title} drive`,
    vendor_id !== null && `vendor ${formatHex(vendor_id, 2)}`,
    product_id !== null && `product ${formatHex(product_id, 2)}`,
  ];
  const tab = tabs.includes('drive') ? 'drive' : 'overview';
  return (
    <div role="group" aria-label={deviceTitle(device)}>
      <div className={styles.device}>
        {problem && <SeverityIcon severity={problem.severity} size={14} />}
        <button data-link onClick={() => actions.navigate({ tab, device: id })}>
          {deviceTitle(device)}
        </button>
        {facts.filter(Boolean).join(' · ')}
        {drive?.origin === 'inferred' && <InferredBadge reason={drive.note} />}
        {drive && <p>{drive.account}</p>}
      </div>
      {bands.map((band) => (
        <BandLane key={band.title} band={band} view={view} />
      ))}
      {id === selected?.id && drive && <MainSignals deviceId={id} view={view} />}
    </div>
  );
}

const MAIN_ROLES = /^(speed_|control_word|status_word)/;

/** Enough of the selected drive to see its story without leaving the overview. */
function MainSignals({ deviceId, view }: { deviceId: string; view: LaneView }) {
  const { all } = useShownSignals(deviceId);
  const lanes = useMemo(
    () => signalLanes(defaultSignals(all).filter(({ role }) => MAIN_ROLES.test(role ?? ''))),
    [all],
  );
  return lanes.map((lane, index) =>
    lane.kind === 'plot' ? (
      <PlotLane key={index} signals={lane.signals} view={view} />
    ) : (
      <BandLane key={index} band={lane.band} view={view} />
    ),
  );
}
