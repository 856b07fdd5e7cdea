import { useShared } from '../app/context';
import { deviceTitle } from '../format';

export function DevicePicker() {
  const { report, device, actions } = useShared();
  return (
    <select
      aria-label="Device"
      style={{ maxWidth: 240, minWidth: 0 }}
      value={device?.id}
      onChange={(event) => actions.navigate({ device: event.target.value })}
    >
      {report.devices.map((each) => (
        <option key={each.id} value={each.id}>
          {[deviceTitle(each), each.name ?? each.model].filter(Boolean).join(' · ')}
        </option>
      ))}
    </select>
  );
}
