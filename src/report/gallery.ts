import { messageOf } from '../base/errors.js';

export interface Figure {
  /** What it shows, such as `importance` or `fragility`. */
  name: string;
  svg: string;
  /** What a reader must know of its origin. */
  note?: string;
}

export interface Figures {
  figures: Figure[];
  /** The plots that would suit the result but could not be made. */
  omitted: { name: string; reason: string }[];
}

export const MOST_OF_A_KIND = 8;

/** Collects plots; one that fails is noted, and loses no other. */
export class Gallery implements Figures {
  readonly figures: Figure[] = [];
  readonly omitted: Figures['omitted'] = [];

  add(name: string, draw: () => string, note?: string): void {
    try {
      this.figures.push({ name, svg: draw(), ...(note && { note }) });
    } catch (error) {
      this.omit(name, error);
    }
  }

  omit(name: string, error: unknown): void {
    this.omitted.push({ name, reason: messageOf(error) });
  }
}
