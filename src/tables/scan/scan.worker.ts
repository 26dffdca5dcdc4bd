import { move, transferableSymbol, valueSymbol } from 'piscina';
import { scanShare, type RangeJob } from './ranges.js';

/** Hands the blocks over without a copy. */
export default async function scanAndHandOver(job: RangeJob): Promise<unknown> {
  const share = await scanShare(job);
  const blocks = [...(share?.ranges.values() ?? [])].flatMap((progress) => progress.blocks);
  const arrays = blocks.flatMap(({ texts, numbers, spellings }) => [numbers[0] ?? texts[0], spellings?.[0]]);
  return move({ [transferableSymbol]: arrays.flatMap((array) => array?.buffer ?? []), [valueSymbol]: share } as never);
}
