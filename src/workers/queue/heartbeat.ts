/** A frozen process keeps its connections open, so only a key that workers keep renewing shows that one is at work. */
import type { Redis } from 'ioredis';
import { KEY_PREFIX } from './connection.js';

const BEAT_MILLISECONDS = 500;
const LIFE_MILLISECONDS = 2000;
const MISSED_BEATS_OF_SILENCE = 8;

function keyOf(version: string): string {
  return `${KEY_PREFIX}:alive:${version}`;
}

export async function hasLiveWorker(redis: Redis, version: string): Promise<boolean> {
  return (await redis.exists(keyOf(version))) > 0;
}

/** Calls `onSilence` at each beat once Redis has not answered for four seconds. Returns the function that ends it. */
export function startHeartbeat(redis: Redis, version: string, onSilence: (isNew: boolean) => void): () => void {
  let beatsUnanswered = 0;
  const answered = (): number => (beatsUnanswered = 0);
  function beat(): void {
    if (beatsUnanswered === 0) redis.set(keyOf(version), 1, 'PX', LIFE_MILLISECONDS).then(answered, answered);
    beatsUnanswered++;
    if (beatsUnanswered >= MISSED_BEATS_OF_SILENCE) onSilence(beatsUnanswered === MISSED_BEATS_OF_SILENCE);
  }
  beat();
  const timer = setInterval(beat, BEAT_MILLISECONDS);
  return () => clearInterval(timer);
}
