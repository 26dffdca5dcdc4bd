import { writeOutput } from '../io/write/index.js';
import { renderHtml, timeText } from '../report/html.js';
import type { PageContent, InputFile } from '../report/page.js';
import { statOf } from '../io/write/file-identity.js';
import { say } from './terminal.js';
import type { NamedFile } from './named-files.js';

/** Pages get shared, so the password and the query are removed from any URL in the command line. */
function withoutSecrets(word: string): string {
  return word.replace(/(?<=:\/\/).*/s, (address) => address.replace(/^.*@/s, '').replace(/[?#].*/s, ''));
}

function shellWord(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function commandLine(words: readonly string[]): string {
  return ['firmvalue', ...words].map((word) => shellWord(withoutSecrets(word))).join(' ');
}

function describeInput({ role, name }: NamedFile): InputFile {
  const found = name === '-' ? undefined : statOf(name);
  const file = found?.isFile() ? { bytes: Number(found.size), modified: timeText(found.mtime) } : undefined;
  return { role, name: name === '-' ? 'standard input' : name, file };
}

/** Without a path, the page goes to standard output. */
export async function writePage(path: string | undefined, content: PageContent, inputs: NamedFile[]): Promise<void> {
  const html = await renderHtml(content, commandLine(process.argv.slice(2)), inputs.map(describeInput));
  await writeOutput(path, [html]);
  const { omissions = [] } = content;
  if (omissions.length > 0) say(`note: The page leaves out some detail. ${omissions.join(' ')}`);
}
