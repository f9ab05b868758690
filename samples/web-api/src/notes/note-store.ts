import type { Log } from '../log.js';

export interface Note {
  readonly id: number;
  readonly text: string;
  readonly written: Date;
}

export class NoteStore {
  #notes: Note[] = [];
  #lastId = 0;

  constructor(private readonly log: Log) {}

  all(): readonly Note[] {
    return this.#notes;
  }

  add(text: string): Note {
    const note = { id: ++this.#lastId, text, written: new Date() };
    this.#notes.push(note);
    this.log.write(`Added note ${note.id}`);
    return note;
  }

  removeOlderThan(limit: Date): void {
    for (const { id, written } of this.#notes) if (written < limit) this.log.write(`Removed note ${id}`);
    this.#notes = this.#notes.filter(({ written }) => written >= limit);
  }
}
