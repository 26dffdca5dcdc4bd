export { portfolioLoss } from './loss.js';
export type { LoadingSource, LossFlag, LossLevel, LossOptions, Obligor, PortfolioLoss } from './types.js';
