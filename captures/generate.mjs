// Prints a synthetic candump log of a controller and one CiA 402 frequency converter on CANopen.
// It shares no code with the analyzer, so that the two cannot agree on a mistake by construction.
//
// Usage: node captures/generate.mjs start|trip

import process from 'node:process';

const NODE = 3;
const COB = {
  nmt: 0x000,
  sync: 0x080,
  emergency: 0x080 + NODE,
  tpdo1: 0x180 + NODE,
  rpdo1: 0x200 + NODE,
  sdoAnswer: 0x580 + NODE,
  sdoRequest: 0x600 + NODE,
  heartbeat: 0x700 + NODE,
};
const NMT_START = 0x01;
const NMT_STATE = { bootUp: 0x00, operational: 0x05, preOperational: 0x7f };
const PDO_DISABLED = 0x80000000;

const CONTROL = { disable: 0x00, shutdown: 0x06, switchOn: 0x07, run: 0x7f, faultReset: 0x80 };
const STATUS = {
  switchOnDisabled: 0x0250,
  readyToSwitchOn: 0x0231,
  switchedOn: 0x0233,
  operationEnabled: 0x0237,
  faultReactionActive: 0x021f,
  fault: 0x0218,
};
const FAULT_BIT = 0x0008;
const TARGET_REACHED_BIT = 0x0400;
const CONTINUOUS_OVERCURRENT = 0x2310;
const GENERIC_AND_CURRENT_ERROR = 0x03;

const CYCLE_MS = 20;
const HEARTBEAT_MS = 500;
const RAMP_RPM_PER_CYCLE = 20;
const TRIP_CURRENT_PERMILLE = 1800;

const littleEndian = (value, size) =>
  Array.from({ length: size }, (_, index) => (value >>> (8 * index)) & 0xff);

const hex = (value, digits) => value.toString(16).toUpperCase().padStart(digits, '0');

class Bus {
  lines = [];
  microseconds = 0;

  send(id, bytes, afterMicroseconds = 300) {
    this.microseconds += afterMicroseconds;
    const stamp = (1_700_000_000 + this.microseconds / 1e6).toFixed(6);
    this.lines.push(`(${stamp}) can0 ${hex(id, 3)}#${bytes.map((b) => hex(b, 2)).join('')}\n`);
  }

  read(index, subindex, value, size) {
    this.#sdo(COB.sdoRequest, 0x40, index, subindex, 0);
    this.#sdo(COB.sdoAnswer, 0x43 | ((4 - size) << 2), index, subindex, value);
  }

  write(index, subindex, value, size) {
    this.#sdo(COB.sdoRequest, 0x23 | ((4 - size) << 2), index, subindex, value);
    this.#sdo(COB.sdoAnswer, 0x60, index, subindex, 0);
  }

  #sdo(id, command, index, subindex, value) {
    this.send(id, [command, ...littleEndian(index, 2), subindex, ...littleEndian(value, 4)], 5000);
  }
}

/** The remapping procedure of CiA 301, for a synchronous PDO of 16-bit objects. */
function mapPdo(bus, communication, cobId, objects) {
  const mapping = communication + 0x200;
  bus.write(communication, 1, PDO_DISABLED | cobId, 4);
  bus.write(communication, 2, 1, 1);
  bus.write(mapping, 0, 0, 1);
  objects.forEach((object, slot) => bus.write(mapping, slot + 1, (object << 16) | 16, 4));
  bus.write(mapping, 0, objects.length, 1);
  bus.write(communication, 1, cobId, 4);
}

function startUp(bus) {
  bus.send(COB.heartbeat, [NMT_STATE.bootUp], 0);
  bus.read(0x1000, 0, 0x00010192, 4); // Device type: CiA 402 frequency converter
  bus.write(0x1017, 0, HEARTBEAT_MS, 2);
  bus.send(COB.heartbeat, [NMT_STATE.preOperational]);
  mapPdo(bus, 0x1400, COB.rpdo1, [0x6040, 0x6042]); // Control word, target velocity
  mapPdo(bus, 0x1800, COB.tpdo1, [0x6041, 0x6044, 0x6078]); // Status word, velocity, current
  bus.write(0x6060, 0, 2, 1); // Velocity mode
  bus.read(0x6061, 0, 2, 1);
  bus.send(COB.nmt, [NMT_START, NODE], 20_000);
}

/** The transitions these stories take. No fault reset is among them: none comes as an edge. */
const TRANSITIONS = [
  [STATUS.switchOnDisabled, CONTROL.shutdown, STATUS.readyToSwitchOn],
  [STATUS.readyToSwitchOn, CONTROL.switchOn, STATUS.switchedOn],
  [STATUS.switchedOn, CONTROL.run, STATUS.operationEnabled],
];

class Drive {
  state = STATUS.switchOnDisabled;
  speed = 0;
  current = 0;
  overload = 0;

  step({ control, target }, jammed) {
    const transition = TRANSITIONS.find(([from, on]) => from === this.state && on === control);
    this.state = transition?.[2] ?? this.state;
    if (this.state === STATUS.operationEnabled) {
      this.#run(target, jammed);
    } else if (this.state === STATUS.faultReactionActive) {
      this.current = 0;
      this.speed = Math.max(0, this.speed - 3 * RAMP_RPM_PER_CYCLE);
      this.state = this.speed === 0 ? STATUS.fault : this.state;
    }
  }

  #run(target, jammed) {
    const ramp = Math.max(-RAMP_RPM_PER_CYCLE, Math.min(RAMP_RPM_PER_CYCLE, target - this.speed));
    this.overload += jammed ? 60 : 0;
    this.speed += jammed ? -8 : ramp;
    this.current = 300 + Math.round(this.speed / 5) + (jammed ? this.overload : 10 * ramp);
    if (this.current > TRIP_CURRENT_PERMILLE) {
      this.state = STATUS.faultReactionActive;
    }
  }

  statusWord(target) {
    const reached = this.state === STATUS.operationEnabled && this.speed === target;
    return this.state | (reached ? TARGET_REACHED_BIT : 0);
  }
}

/** The controller's program. Its bug: it copies the fault bit into the reset bit. */
function command(story, ms, statusWord) {
  if (statusWord & FAULT_BIT) {
    return { control: CONTROL.faultReset, target: 0 };
  }
  const [, control, target] = story.program.findLast(([from]) => from <= ms);
  return { control, target };
}

const words = (...values) => values.flatMap((value) => littleEndian(value, 2));

function runCycles(bus, story) {
  const drive = new Drive();
  const start = bus.microseconds + 1000 * CYCLE_MS;
  let outputs = { control: CONTROL.disable, target: 0 };
  for (let ms = 0; ms < story.durationMs; ms += CYCLE_MS) {
    bus.microseconds = start + 1000 * ms;
    bus.send(COB.sync, [], 0);

    const before = drive.state;
    drive.step(outputs, ms >= story.jamAtMs);
    if (drive.state === STATUS.faultReactionActive && before !== drive.state) {
      const cause = [...words(CONTINUOUS_OVERCURRENT), GENERIC_AND_CURRENT_ERROR];
      bus.send(COB.emergency, [...cause, 0, 0, 0, 0, 0]);
    }
    const statusWord = drive.statusWord(outputs.target);
    bus.send(COB.tpdo1, words(statusWord, drive.speed, drive.current));

    outputs = command(story, ms, statusWord);
    bus.send(COB.rpdo1, words(outputs.control, outputs.target));
    if (ms % HEARTBEAT_MS === 0) {
      bus.send(COB.heartbeat, [NMT_STATE.operational]);
    }
  }
}

/** [from millisecond, control word, target in rpm] */
const START = [
  [0, CONTROL.disable, 0],
  [300, CONTROL.shutdown, 0],
  [600, CONTROL.switchOn, 0],
  [900, CONTROL.run, 0],
  [1000, CONTROL.run, 1200],
];

const STORIES = {
  start: { program: [...START, [3200, CONTROL.run, 750]], jamAtMs: Infinity, durationMs: 4600 },
  trip: { program: START, jamAtMs: 2700, durationMs: 6000 },
};

const story = STORIES[process.argv[2]];
if (!story) {
  process.stderr.write(`Usage: node captures/generate.mjs ${Object.keys(STORIES).join('|')}\n`);
  process.exit(2);
}
const bus = new Bus();
startUp(bus);
runCycles(bus, story);
process.stdout.write(bus.lines.join(''));
