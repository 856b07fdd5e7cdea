/** Every style of the analyzer. The package's build puts the text in its place. */
declare const ANALYZER_STYLES: string;
