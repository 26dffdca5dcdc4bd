import { createHash, timingSafeEqual } from 'node:crypto';
import { Refusal } from './refusal.js';

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** A check of the Authorization header. Digests are compared, so its time shows neither the token nor its length. */
export function tokenCheck(token: string): (authorization: string | undefined) => void {
  const expected = digest(token);
  return (authorization = '') => {
    const [, given = ''] = /^bearer +(\S+)$/i.exec(authorization) ?? [];
    if (timingSafeEqual(digest(given), expected)) return;
    throw new Refusal(401, 'The token is missing or wrong. Send the header Authorization: Bearer TOKEN.', {
      'www-authenticate': 'Bearer realm="firmvalue"',
    });
  };
}
