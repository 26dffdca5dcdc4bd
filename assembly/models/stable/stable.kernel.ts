import { register } from '../registry';
import { Stable } from './stable';

export * from '../exports';

register<Stable>();
