import type { Device, Report } from '../engine/report';
import { deviceTitle, formatHex } from '../format';
import { Badge, InferredBadge } from '../ui/Badge';
import { Panel, PanelNote } from '../ui/Panel';
import { reveal } from '../ui/reveal';
import { SeverityIcon } from '../ui/SeverityIcon';
import { stateTone } from '../ui/tone';
import styles from './DeviceList.module.css';

interface Props {
  report: Report;
  selected?: Device;
  onSelect: (device: Device) => void;
}

export function DeviceList({ report, selected, onSelect }: Props) {
  const { devices, findings } = report;
  return (
    <Panel
      title="Devices"
      subtitle={devices.length > 0 && `${devices.length}, with their last state`}
      className={styles.devices}
    >
      {devices.length === 0 && <PanelNote>No device shows itself in this capture.</PanelNote>}
      <ul className={styles.list}>
        {devices.map((device) => {
          const problem = findings.find((f) => f.device === device.id && f.severity !== 'info');
          return (
            <li key={device.id}>
              <button
                ref={device === selected ? reveal : undefined}
                className={styles.device}
                aria-current={device === selected}
                onClick={() => onSelect(device)}
              >
                <span className={styles.line}>
                  <strong>{deviceTitle(device)}</strong>
                  {problem && <SeverityIcon severity={problem.severity} size={13} />}
                  <LastStates device={device} />
                </span>
                <Identity device={device} />
              </button>
            </li>
          );
        })}
      </ul>
    </Panel>
  );
}

function LastStates({ device }: { device: Device }) {
  const states = [
    { title: 'Last link state', change: device.link_states.at(-1) },
    { title: 'Last drive state', change: device.drive?.states.at(-1) },
  ];
  return (
    <span className={styles.states}>
      {states.map(
        ({ title, change }) =>
          change && (
            <Badge key={title} title={title} tone={stateTone(change.state)}>
              {change.label}
            </Badge>
          ),
      )}
    </span>
  );
}

function Identity({ device }: { device: Device }) {
  const { drive, vendor_id, product_id } = device;
  const facts = [
    device.name ?? device.model,
    drive && `${drive.profile_title} drive`,
    vendor_id !== null && `vendor ${formatHex(vendor_id, 2)}`,
    product_id !== null && `product ${formatHex(product_id, 2)}`,
  ];
  return (
    <span className={styles.identity}>
      {facts.filter(Boolean).join(' · ')}{' '}
      {drive?.origin === 'inferred' && <InferredBadge reason={drive.note} />}
    </span>
  );
}
