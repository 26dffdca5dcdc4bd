/** Recognises the formats that are not supported, and tells the user how to convert each. */
import { InputError } from '../../errors.js';

/** These patterns match a file's first bytes, in hexadecimal. */
const BY_START: [RegExp, string][] = [
  [/^d0cf11e0/, 'is an old Excel file (.xls), or has a password. Save it as xlsx'],
  [
    /^(?:425a683.314159|fd377a58|28b52ffd|377abcaf|52617221|04224d18)/,
    'is compressed, but not by gzip or zip. Unpack it first',
  ],
  [/^255044462d/, 'is a PDF. Export the data as CSV or xlsx'],
  [
    /^0{24}c2ea8160|^484541444552205245434f52442a/,
    'is a SAS file. Write CSV with PROC EXPORT, with dates in the format yymmdd10',
  ],
  [/^24464c3[23]/, 'is an SPSS file. Save it as CSV or in the format of Stata'],
  [/^580a0000000[23]|^5244583[23]0a/, 'is an R data file. Write it with write.csv or arrow::write_parquet'],
  [/^800[2-5]/, 'is a Python pickle. Write it with to_parquet or to_csv'],
  [/^46454131/, 'is a file of Feather 1. Write it with a later version, or as Parquet'],
  [/^89484446/, 'is an HDF5 file. Write it with to_parquet or to_csv'],
  [/^4d41544c4142/, 'is a MATLAB file. Write it with writetable or parquetwrite'],
  [/^53514c69746520666f726d6174|^.{16}4455434b/, 'is a database. Export the table as CSV or Parquet'],
  [/^(?:4f5243..|4f626a01)(?:0|1)/, 'is an ORC or Avro file. Write it as Parquet'],
  [
    /^6[6-9a-f]0[12]0100/,
    'is a file of Stata 7 or earlier. Save it with a later one, or write CSV with export delimited',
  ],
];

/** These patterns match the path of a member of a zip archive. */
const BY_PART: [RegExp, string][] = [
  [/^xl\/workbook\.bin$/, 'is a binary workbook (.xlsb). Save it as xlsx'],
  [/^content\.xml$/, 'is an OpenDocument file. Save it as xlsx or CSV'],
  [/^Index\/.*\.iwa$/, 'is a Numbers file. Export it as xlsx or CSV'],
  [/^(?:word|ppt)\/.*\.xml$/, 'is a document, not a table. Save the table as xlsx or CSV'],
];

/** Control characters other than tabs, line ends and escape. */
const CONTROLS = /[^\t-\r\x1b -\uffff]/g; // eslint-disable-line no-control-regex
/** The share of control characters that makes a file binary. Random bytes have a tenth. */
const BINARY_SHARE = 0.04;

function refuse(name: string, fault: string | false | undefined): void {
  if (fault) throw new InputError(`${name} ${fault}.`, 'unreadable-file');
}

export function refuseForeignFile(name: string, start: Buffer): void {
  const magic = start.toString('hex', 0, 16);
  refuse(name, BY_START.find(([pattern]) => pattern.test(magic))?.[1]);
  refuse(name, start.toString('latin1', 257, 262) === 'ustar' && 'is a tar archive. Unpack it first');
}

export function refuseForeignArchive(name: string, paths: readonly string[]): void {
  refuse(name, BY_PART.find(([pattern]) => paths.some((path) => pattern.test(path)))?.[1]);
}

export function refuseForeignText(name: string, start: string): void {
  const isBinary = (start.match(CONTROLS)?.length ?? 0) > Math.max(1, BINARY_SHARE * start.length);
  const isMarkup = /^<(?:[?!]|html|table|meta)/i.test(start);
  refuse(
    name,
    isBinary && 'is a binary file, not a table. Give CSV, TSV, xlsx, Parquet, Arrow, Stata, JSON or JSON Lines',
  );
  refuse(name, isMarkup && 'is HTML or XML, perhaps a failed download. Save the table as CSV or xlsx');
}
