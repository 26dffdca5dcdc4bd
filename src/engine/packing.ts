const BUFFER_BYTES = 1 << 20;

/**
 * Copies typed arrays into a few large buffers, which then move to a worker for nothing. Sent as it is, each array
 * would cost an allocation of its own, and a view would take along the whole of the buffer under it.
 */
export class Packer {
  /** For the transfer list. */
  readonly buffers: ArrayBuffer[] = [];
  private current = new ArrayBuffer(0);
  private used = 0;

  /** A copy of the record that shares no array with it. */
  pack<Fields extends object>(record: Fields): Fields {
    const packed = { ...record } as Record<string, unknown>;
    for (const name in packed) {
      const value = packed[name];
      if (value instanceof Float64Array || value instanceof Int32Array) packed[name] = this.copy(value);
      else if (Array.isArray(value) || ArrayBuffer.isView(value)) packed[name] = Array.from(value as unknown[]);
    }
    return packed as Fields;
  }

  private copy(values: Float64Array | Int32Array): Float64Array | Int32Array {
    const alignedBytes = 8 * Math.ceil(values.byteLength / 8);
    if (this.used + alignedBytes > this.current.byteLength) {
      this.current = new ArrayBuffer(Math.max(BUFFER_BYTES, alignedBytes));
      this.buffers.push(this.current);
      this.used = 0;
    }
    const View = values instanceof Float64Array ? Float64Array : Int32Array;
    const copy = new View(this.current, this.used, values.length);
    copy.set(values);
    this.used += alignedBytes;
    return copy;
  }
}
