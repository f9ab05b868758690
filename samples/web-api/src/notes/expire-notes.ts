import type { Job } from '../jobs/job.js';
import type { NoteOptions } from './note-options.js';
import type { NoteStore } from './note-store.js';

export class ExpireNotes implements Job {
  static schedule = '* * * * * *';

  constructor(
    private readonly notes: NoteStore,
    private readonly options: NoteOptions,
  ) {}

  run(): void {
    this.notes.removeOlderThan(new Date(Date.now() - this.options.keepSeconds * 1000));
  }
}
