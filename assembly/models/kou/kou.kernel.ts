import { register } from '../registry';
import { Kou } from './kou';

export * from '../exports';

register<Kou>();
