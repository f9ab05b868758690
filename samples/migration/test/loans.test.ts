import assert from 'node:assert/strict';
import { test } from 'node:test';
import { contract } from 'scanwire';
import { CatalogService } from '../src/app/books/catalog-service';
import { LoanService } from '../src/app/loans/loan-service';
import { MemberService } from '../src/app/members/member-service';
import { DAY } from '../src/app/platform/clock';
import type { Clock } from '../src/app/platform/clock';
import type { Mailer } from '../src/app/platform/mailer';
import { MemoryStore } from '../src/app/storage/memory-store';
import type { Store } from '../src/app/storage/store';
import { readConfig } from '../src/config';
import { wire } from '../src/wiring';

// The wiring of production. Its DataFile would fail on this path, so these tests show that it is never made.
const services = wire(readConfig({ SECRET: 'for tests', DATA_FILE: `${__dirname}/no/such/folder.json` }));

function library() {
  const time = { days: 0 };
  const mails: string[] = [];
  const provider = services
    .clone()
    .override(contract<Store>('Store'), { class: MemoryStore })
    .override(contract<Clock>('Clock'), { value: { now: () => time.days * DAY } })
    .override(contract<Mailer>('Mailer'), { value: { send: (_to, text) => void mails.push(text) } })
    .build();
  const member = provider.get(MemberService).join({ email: 'reader@example.com', password: 'long enough' });
  const book = provider.get(CatalogService).add({ title: 'Tides', copies: 2 });
  const loans = provider.get(LoanService);
  const { id } = loans.lend(member.id, book.id);
  return {
    time,
    mails,
    borrow: () => loans.lend(member.id, book.id),
    giveBack: () => loans.takeBack(member.id, id),
  };
}

test('a late return costs a fine, of which the member is told', () => {
  const { time, mails, giveBack } = library();
  time.days = 17;
  assert.deepEqual(giveBack(), { fine: 60 });
  assert.deepEqual(mails, ['Welcome to the library.', 'You owe 60 cents.']);
});

test('a member with an overdue book cannot borrow another', () => {
  const { time, borrow } = library();
  time.days = 15;
  assert.throws(borrow, /overdue/);
});

test('a book can be lent only as often as it has copies', () => {
  const { borrow } = library();
  borrow();
  assert.throws(borrow, /Every copy is out/);
});
