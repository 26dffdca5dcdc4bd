import type { Reproduction } from './comparison.js';
import { mo14 } from './mo-14.js';
import { compareErrors, comparePdTable } from './mo-curves.js';
import { compareEstimators } from './mo-estimators.task.js';
import type { SamplingOptions } from './sampling.js';
import { shih2 } from './shih-2.task.js';
import { shih4 } from './shih-4.js';

export interface PaperTable {
  title: string;
  compute(options: SamplingOptions): Reproduction | Promise<Reproduction>;
}

const mo8: PaperTable['compute'] = (options) => compareEstimators(1000, options);
const mo9: PaperTable['compute'] = (options) => compareEstimators(100, options);

export const PAPER_TABLES: Readonly<Record<string, PaperTable>> = {
  'shih-2': { title: "Shih (2005), Table 2: four estimators of Merton's model on simulated firms", compute: shih2 },
  'shih-4': { title: 'Shih (2005), Table 4: asset values of Procomp Informatics', compute: shih4 },
  'mo-8': { title: 'Mo (2016), Table 8: estimators of the stable law on 1000 values', compute: mo8 },
  'mo-9': { title: 'Mo (2016), Table 9: estimators of the stable law on 100 values', compute: mo9 },
  'mo-14': { title: "Mo (2016), Table 14: Merton's model by the volatility of equity", compute: mo14 },
  'mo-18': { title: 'Mo (2016), Table 18: spread errors of the CTS model', compute: () => compareErrors('cts') },
  'mo-19': { title: "Mo (2016), Table 19: spread errors of Merton's model", compute: () => compareErrors('merton') },
  'mo-20': {
    title: 'Mo (2016), Table 20: default probabilities of the CTS model',
    compute: () => comparePdTable('cts'),
  },
  'mo-21': {
    title: "Mo (2016), Table 21: default probabilities of Merton's model",
    compute: () => comparePdTable('merton'),
  },
};
