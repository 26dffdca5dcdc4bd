import { register } from '../registry';
import { Cts } from './cts';

export * from '../exports';

register<Cts>();
