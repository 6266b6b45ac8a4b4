/* Seeded choices, from which a target makes its case. */
import { randomOf } from '../../test/support/bars.js';

/** Makes one case: what to show of it, and a check that throws if it fails. */
export type Target = (dice: Dice) => { readonly input: unknown; readonly check: () => void };

export class Dice {
  private readonly random: () => number;

  constructor(seed: number) {
    this.random = randomOf(Math.imul(seed, 0x9e3779b1));
  }

  /** From `least` to `most`, both included. */
  between(least: number, most: number): number {
    return least + Math.floor(this.random() * (most - least + 1));
  }

  oneIn(count: number): boolean {
    return this.between(1, count) === 1;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.between(0, items.length - 1)];
  }

  several<Item>(least: number, most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }

  digits(least: number, most: number): string {
    return this.several(least, most, () => this.between(0, 9)).join('');
  }

  /** Replaces a short stretch with one of `pieces`, with nothing, or with a stretch from elsewhere. */
  mutate(text: string, pieces: ArrayLike<string>, at = this.between(0, text.length)): string {
    const from = this.between(0, text.length);
    const piece = this.oneIn(4) ? text.slice(from, from + this.between(0, 12)) : this.pick(pieces);
    return text.slice(0, at) + piece + text.slice(at + this.pick([0, 0, 1, 1, 2, 5]));
  }
}
