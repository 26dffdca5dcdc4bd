import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { withFlags } from '../option-names.js';
import { builtFile, packageVersion } from '../package-files.js';
import { DATA_ELEMENT, type InputFile, type Page, type PageContent } from './page.js';
import { Packer } from './transport.js';

function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}

/** With this policy the browser refuses every request and every script but ours, which may run the page's kernels. */
function securityPolicy(script: string): string {
  const hash = createHash('sha256').update(script).digest('base64');
  return `default-src 'none'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'`;
}

export function timeText(time: Date): string {
  return `${time.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

/** One file that needs nothing else. It names options as the command does. */
export async function renderHtml(content: PageContent, command: string, inputs: InputFile[]): Promise<string> {
  const { packer = new Packer(), ...shown } = content;
  const page: Page = {
    ...shown,
    notes: content.notes?.map(withFlags),
    provenance: { version: packageVersion(), made: timeText(new Date()), command, inputs },
  };
  const [script, style] = await Promise.all(
    ['js', 'css'].map((extension) => readFile(builtFile(`report.browser.${extension}`), 'utf8')),
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${securityPolicy(script)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="firmvalue ${page.provenance.version}">
<title>${escapeText(page.title)}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This report draws itself with JavaScript. Save the file and open it in a browser; it needs no network.</noscript>
<script type="application/json" id="${DATA_ELEMENT}">${packer.serialise(page)}</script>
<script>${script}</script>
</body>
</html>
`;
}
