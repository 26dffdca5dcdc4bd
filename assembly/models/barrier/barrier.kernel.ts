import { register } from '../registry';
import { Barrier } from './barrier';

export * from '../exports';

register<Barrier>();
