const fc = require('fast-check');

const ODD_VALUES = [null, true, '', ' ', -1, 0, 0.5, 2 ** 31, 2 ** 53, 1e308, '__proto__', 'constructor', [], {}, [[]]];

/** Random input that is the same in each run. SEED chooses another. */
class Noise {
  #state = fc.readConfigureGlobal().seed;

  /** Mulberry32. */
  below(limit) {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % limit;
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  bytes(most) {
    return Buffer.alloc(1 + this.below(most)).map(() => this.below(256));
  }

  /** Mostly `good` with a few bytes changed, since pure noise fails a reader's first check and tests no other. */
  damaged(good) {
    if (this.below(8) === 0) return this.bytes(2000);
    let bytes = Buffer.from(good);
    for (let left = 1 + this.below(3); left > 0; left--) {
      const at = this.below(bytes.length + 1);
      const [head, tail] = [bytes.subarray(0, at), bytes.subarray(at)];
      const changes = [
        [head, this.bytes(1), tail.subarray(1)],
        [head, this.bytes(1), tail.subarray(1)],
        [head, this.bytes(8), tail],
        [head, tail.subarray(this.below(8))],
        [head, tail.subarray(0, this.below(40)), tail],
        [head],
      ];
      bytes = Buffer.concat(this.pick(changes));
    }
    return bytes;
  }

  /** A copy of `good` in which one member, at any depth, is gone or is one of `values`. */
  twisted(good, values = ODD_VALUES) {
    const keys = typeof good === 'object' && good !== null && !Buffer.isBuffer(good) ? Object.keys(good) : [];
    if (keys.length === 0 || this.below(10) === 0) return this.pick(values);
    const copy = Array.isArray(good) ? [...good] : { ...good };
    const key = this.pick(keys);
    if (this.below(8) === 0) delete copy[key];
    else copy[key] = this.twisted(good[key], values);
    return copy;
  }

  /** Bytes that are the JSON of `good` no longer, in syntax or in shape. */
  json(good) {
    return this.below(3) === 0 ? this.damaged(JSON.stringify(good)) : Buffer.from(JSON.stringify(this.twisted(good)));
  }
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

module.exports = { Noise, ODD_VALUES, times };
