/** Sets of small numbers, 32 to a word. */

export function holds(words: Int32Array, member: number): boolean {
  return (words[member >> 5] & (1 << member)) !== 0;
}

/** It lists the words that are not yet empty, so that each intersection costs less than the last. */
export class ShrinkingSet {
  private readonly words: Int32Array;
  private readonly all: Int32Array;
  private readonly used: Int32Array;
  private count = 0;

  constructor(words: number) {
    this.words = new Int32Array(words);
    this.all = this.words.map((_, word) => word);
    this.used = new Int32Array(words);
  }

  /** As of the latest intersection. */
  get isEmpty(): boolean {
    return this.count === 0;
  }

  reset(words: Int32Array): void {
    this.words.set(words);
    this.used.set(this.all);
    this.count = words.length;
  }

  has(member: number): boolean {
    return holds(this.words, member);
  }

  remove(member: number): void {
    this.words[member >> 5] &= ~(1 << member);
  }

  intersect(other: Int32Array): void {
    const { words, used, count } = this;
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const word = used[k];
      const left = words[word] & other[word];
      words[word] = left;
      used[kept] = word;
      kept += (left | -left) >>> 31;
    }
    this.count = kept;
  }

  members(): number[] {
    const members: number[] = [];
    for (let k = 0; k < this.count; k++)
      for (let rest = this.words[this.used[k]]; rest !== 0; rest &= rest - 1)
        members.push(32 * this.used[k] + 31 - Math.clz32(rest & -rest));
    return members;
  }
}
