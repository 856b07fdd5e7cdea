import type { CoreOptions } from './core';

/** What the user says about a capture. Each has a flag of the same meaning on the command line. */
export interface AnalysisOptions {
  /** Device files, vendors' description files and register maps. */
  descriptions?: readonly File[];
  /** Each is `ADDRESS=MODEL[,key=value…]`. */
  devices?: readonly string[];
  /** The only buses to decode. Without it they are found from the traffic. */
  buses?: readonly string[];
  /** Further ports that carry Modbus. */
  modbusPorts?: readonly number[];
  /** How to read a file whose content is ambiguous, such as `{ 'logic-baud': '19200' }`. */
  settings?: Readonly<Record<string, string>>;
}

export async function toCoreOptions(options: AnalysisOptions): Promise<CoreOptions> {
  const { descriptions = [], devices = [], buses = [], modbusPorts = [], settings } = options;
  const read = async (file: File) => ({
    name: file.name,
    content: new Uint8Array(await file.arrayBuffer()),
  });
  return {
    descriptions: await Promise.all(descriptions.map(read)),
    devices: [...devices],
    buses: [...buses],
    modbusPorts: [...modbusPorts],
    settings: { ...settings },
  };
}
