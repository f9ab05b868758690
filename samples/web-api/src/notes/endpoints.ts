import type { Request } from 'express';
import type { Answer, Endpoint } from '../http/endpoint.js';
import type { NoteOptions } from './note-options.js';
import type { NoteStore } from './note-store.js';

export class ListNotes implements Endpoint {
  static method = 'get';
  static path = '/notes';

  constructor(private readonly notes: NoteStore) {}

  handle(): Answer {
    return { status: 200, body: this.notes.all() };
  }
}

export class AddNote implements Endpoint {
  static method = 'post';
  static path = '/notes';

  constructor(
    private readonly request: Request,
    private readonly notes: NoteStore,
    private readonly options: NoteOptions,
  ) {}

  handle(): Answer {
    const text: unknown = this.request.body?.text;
    const { maxLength } = this.options;
    if (typeof text === 'string' && text.length <= maxLength)
      return { status: 201, body: this.notes.add(text) };
    return { status: 400, body: { error: `"text" must be text of at most ${maxLength} characters.` } };
  }
}
