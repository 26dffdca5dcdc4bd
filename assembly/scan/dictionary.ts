/** Numbers the distinct texts of a column, so that a row holds an integer and each text is decoded only once. */

const FIRST_CAPACITY = 16;
const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;


@unmanaged
export class Entry {
  /** The first 16 bytes, padded with zeros: for most texts, the whole comparison. */
  prefix: v128;
  length: usize;
  text: usize;
  hash: u32;


  @inline
  differs(prefix: v128, length: usize): bool {
    return ((<usize>(i8x16.bitmask(i8x16.eq(this.prefix, prefix)) ^ 0xffff)) | (this.length ^ length)) != 0;
  }
}

const ENTRY_BYTES: usize = 32;
/** 16 bytes of ones, then 16 of zeros. */
const MASKS = memory.data<i64>([-1, -1, 0, 0], 32);

/** Up to 16 bytes, padded with zeros. */
@inline
export function loadPadded(start: usize, length: usize): v128 {
  return v128.and(v128.load(start), v128.load(MASKS + 16 - min<usize>(length, 16)));
}

function hashOf(start: usize, length: usize): u32 {
  let hash = <u64>length;
  for (let done: usize = 0; done < length; done += 16) {
    const bytes = loadPadded(start + done, length - done);
    hash = (rotl(hash, 32) ^ i64x2.extract_lane(bytes, 0)) * GOLDEN_RATIO;
    hash = (rotl(hash, 32) ^ i64x2.extract_lane(bytes, 1)) * GOLDEN_RATIO;
  }
  return <u32>(((hash ^ (hash >> 32)) * GOLDEN_RATIO) >> 32);
}


@final
export class Dictionary {
  size: i32 = 0;
  private capacity: i32 = FIRST_CAPACITY;
  private entries: usize = heap.alloc(<usize>FIRST_CAPACITY * ENTRY_BYTES);
  /** Open addressing, at most half full. A slot holds an id plus one. */
  private slots: StaticArray<i32> = new StaticArray<i32>(2 * FIRST_CAPACITY);
  private lastId: i32 = 0;


  @inline
  entry(id: i32): Entry {
    return changetype<Entry>(this.entries + <usize>id * ENTRY_BYTES);
  }


  @inline
  idOf(start: usize, length: usize): i32 {
    const prefix = loadPadded(start, length);
    // In a sorted file a firm or a date is nearly always the last one again, or the one first seen after it.
    let id = this.lastId;
    if (!this.holds(id, prefix, start, length) && !this.holds(++id, prefix, start, length)) {
      id = this.find(prefix, start, length);
    }
    return (this.lastId = id);
  }

  /**
   * Writes the ids of cells from `place` up to `last`, for as long as each is short and holds the last text again or the
   * next. Returns how many they are. Each cell lies between the two addresses at `bounds`, which moves on by `step`.
   */
  takePredicted(bounds: usize, step: usize, place: usize, last: usize): usize {
    const first = place;
    const lastId = this.size - 1;
    let id = this.lastId;
    let entry = this.entry(id);
    for (; place < last; place += 4, bounds += step) {
      const start = load<usize>(bounds) + 1;
      const length = load<usize>(bounds, 4) - start;
      if (length > 16) break;
      const prefix = loadPadded(start, length);
      if (entry.differs(prefix, length)) {
        entry = changetype<Entry>(changetype<usize>(entry) + ENTRY_BYTES);
        if (id == lastId) break;
        if (entry.differs(prefix, length)) break;
        id++;
      }
      store<i32>(place, id);
    }
    this.lastId = id;
    return (place - first) >> 2;
  }


  @inline
  private holds(id: i32, prefix: v128, start: usize, length: usize): bool {
    const entry = this.entry(id);
    if (id >= this.size || entry.differs(prefix, length)) return false;
    return length <= 16 || memory.compare(entry.text + 16, start + 16, length - 16) == 0;
  }

  private find(prefix: v128, start: usize, length: usize): i32 {
    const hash = hashOf(start, length);
    const mask = this.slots.length - 1;
    for (let slot = hash & mask; this.slots[slot] != 0; slot = (slot + 1) & mask) {
      const id = this.slots[slot] - 1;
      if (this.holds(id, prefix, start, length)) return id;
    }
    if (this.size == this.capacity) this.grow();
    const entry = this.entry(this.size);
    entry.prefix = prefix;
    entry.length = length;
    entry.hash = hash;
    entry.text = heap.alloc(length);
    memory.copy(entry.text, start, length);
    this.place(this.size);
    return this.size++;
  }

  private place(id: i32): void {
    const mask = this.slots.length - 1;
    let slot = this.entry(id).hash & mask;
    while (this.slots[slot] != 0) slot = (slot + 1) & mask;
    this.slots[slot] = id + 1;
  }

  private grow(): void {
    this.capacity *= 2;
    this.entries = heap.realloc(this.entries, <usize>this.capacity * ENTRY_BYTES);
    this.slots = new StaticArray<i32>(2 * this.capacity);
    for (let id = 0; id < this.size; id++) this.place(id);
  }
}
