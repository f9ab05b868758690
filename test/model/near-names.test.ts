import { expect, it } from 'vitest';
import { isSlip, respellings } from '../../src/model/near-names.js';

it.each([
  ['StubMailler', 'StubMailer'],
  ['StubMailor', 'StubMailer'],
  ['SlqStore', 'SqlStore'],
  ['SQLStore', 'SqlStore'],
  ['Stubmailer', 'StubMailer'],
  ['Stubmailler', 'StubMailer'],
  ['CartContoler', 'CartController'],
  ['test_data', 'test-data'],
  ['stub', 'stubs'],
  ['job', 'jobs'],
  ['stusb', 'stubs'],
  ['stbs', 'stubs'],
  ['StbMailer', 'StubMailer'],
])('takes %s for a slip of %s', (written, meant) => expect(isSlip(written, meant)).toBe(true));

it.each([
  ['Mailer', 'Mailer'],
  ['Lock', 'Clock'],
  ['mocks', 'locks'],
  ['Stub', 'Sub'],
  ['TestMailer', 'TextMailer'],
  ['SmsNotificationSender', 'SnsNotificationSender'],
  ['DbPaymentGateway', 'PaymentGateway'],
  ['InvoiceImporter', 'InvoiceExporter'],
  ['BillingClientV1', 'BillingClientV2'],
  ['BillingClient', 'BillingClient2'],
])('takes %s and %s for two names', (one, other) => expect(isSlip(one, other)).toBe(false));

it('respells one name of a pattern at a time', () => {
  expect(respellings('!shop/stbus/*.draf.ts', ['shop', 'stubs', 'draft'])).toEqual([
    '!shop/stubs/*.draf.ts',
    '!shop/stbus/*.draft.ts',
  ]);
});
