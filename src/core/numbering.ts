/**
 * Numbers names from 0, as they are met. Daily reports list the same thousands of names in the same order, so the name
 * that came next the last time is tried first, which saves nearly every lookup.
 */
export class Numbering {
  readonly names: string[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly followers: number[] = [];
  private last = 0;

  numberOf(name: string): number {
    const guess = this.names.length > 0 ? this.followers[this.last] : -1;
    if (guess >= 0 && this.names[guess] === name) return (this.last = guess);
    let number = this.numbers.get(name);
    if (number === undefined) {
      this.numbers.set(name, (number = this.names.push(name) - 1));
      this.followers.push(-1);
    }
    this.followers[this.last] = number;
    return (this.last = number);
  }
}
