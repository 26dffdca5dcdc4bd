import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { builtFile } from '../package-files.js';
import { DATA_ELEMENT, type Page } from './page.js';
import { serialise } from './transport.js';

function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}

/** The browser itself then refuses every request, and every script but ours. */
function securityPolicy(script: string): string {
  const hash = createHash('sha256').update(script).digest('base64');
  return `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'`;
}

/** One file that needs nothing else. */
export async function renderHtml(page: Page): Promise<string> {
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
<script type="application/json" id="${DATA_ELEMENT}">${serialise(page)}</script>
<script>${script}</script>
</body>
</html>
`;
}
