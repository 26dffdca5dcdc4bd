/** LZ4's block format, and the checksum of its frames. Both buffers need 32 spare bytes, as copies run over. */

export * from '../arena';

const LEAST_MATCH: usize = 4;
const LONG: usize = 15;

export function allocateBytes(count: usize): usize {
  return heap.alloc(count);
}


@inline
function copyInVectors(to: usize, from: usize, length: usize): void {
  let done: usize = 0;
  do v128.store(to + done, v128.load(from + done));
  while ((done += 16) < length);
}

/** Unpacks to `to`. Matches may reach back to `first`. Returns the end of what it wrote, or 0 for damaged bytes. */
export function unpackBlock(from: usize, end: usize, first: usize, to: usize, limit: usize): usize {
  while (from < end) {
    const token = <usize>load<u8>(from++);
    let length = token >> 4;
    for (let more = length == LONG; more; more = load<u8>(from++) == 255) {
      if (from >= end || length > limit - to) return 0;
      length += load<u8>(from);
    }
    if (length > end - from || length > limit - to) return 0;
    copyInVectors(to, from, length);
    from += length;
    to += length;
    if (from == end) return to;

    if (end - from < 2) return 0;
    const distance = <usize>load<u16>(from);
    from += 2;
    length = (token & LONG) + LEAST_MATCH;
    for (let more = (token & LONG) == LONG; more; more = load<u8>(from++) == 255) {
      if (from >= end || length > limit - to) return 0;
      length += load<u8>(from);
    }
    if (distance == 0 || distance > to - first || length > limit - to) return 0;
    if (distance >= 16) {
      copyInVectors(to, to - distance, length);
    } else if (distance >= 8) {
      for (let done: usize = 0; done < length; done += 8) store<u64>(to + done, load<u64>(to + done - distance));
    } else {
      for (let done: usize = 0; done < length; done++) store<u8>(to + done, load<u8>(to + done - distance));
    }
    to += length;
  }
  return 0;
}

const PRIME_1: u32 = 0x9e3779b1;
const PRIME_2: u32 = 0x85ebca77;
const PRIME_3: u32 = 0xc2b2ae3d;
const PRIME_4: u32 = 0x27d4eb2f;
const PRIME_5: u32 = 0x165667b1;


@inline
function mix(lane: u32, address: usize): u32 {
  return rotl(lane + load<u32>(address) * PRIME_2, 13) * PRIME_1;
}

/** xxHash32, with a seed of 0. */
export function checksum(start: usize, end: usize): u32 {
  let at = start;
  let hash = PRIME_5;
  if (end - start >= 16) {
    let a = PRIME_1 + PRIME_2;
    let b = PRIME_2;
    let c: u32 = 0;
    let d = c - PRIME_1;
    for (; end - at >= 16; at += 16) {
      a = mix(a, at);
      b = mix(b, at + 4);
      c = mix(c, at + 8);
      d = mix(d, at + 12);
    }
    hash = rotl(a, 1) + rotl(b, 7) + rotl(c, 12) + rotl(d, 18);
  }
  hash += <u32>(end - start);
  for (; end - at >= 4; at += 4) hash = rotl(hash + load<u32>(at) * PRIME_3, 17) * PRIME_4;
  for (; at < end; at++) hash = rotl(hash + <u32>load<u8>(at) * PRIME_5, 11) * PRIME_1;
  hash = (hash ^ (hash >> 15)) * PRIME_2;
  hash = (hash ^ (hash >> 13)) * PRIME_3;
  return hash ^ (hash >> 16);
}
