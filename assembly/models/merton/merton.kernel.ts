import { Observations } from '../../estimate/observations';
import { History, register, registerHistory } from '../registry';
import { SlidingFit } from './history/sliding-fit';
import { Merton } from './merton';

export * from '../exports';

register<Merton>();
registerHistory((series: Observations): History | null => new SlidingFit(series));
