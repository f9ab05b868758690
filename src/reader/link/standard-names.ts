// Written out, and not asked of `globalThis`: what is read must not depend on the polyfills or the DOM of a process.
const LANGUAGE =
  /^(Object|Function|Array|String|Number|Boolean|Symbol|BigInt|Date|RegExp|Promise|Proxy|Reflect|Math|JSON|Intl|Atomics|WebAssembly|(Weak)?(Map|Set)|WeakRef|FinalizationRegistry|(Aggregate|Eval|Range|Reference|Suppressed|Syntax|Type|URI)?Error|(Shared)?ArrayBuffer|DataView|(Big)?(Int|Uint|Float)\d+(Clamped)?Array|(Async)?DisposableStack|globalThis|undefined|NaN|Infinity|parse(Int|Float)|(en|de)codeURI(Component)?)$/;
const TYPE_LIBRARY =
  /^(Partial|Required|Readonly\w*|Pick|Omit|Record|Exclude|Extract|NonNullable|Awaited|NoInfer|(Return|Instance|This)Type|(Constructor)?Parameters|(Upper|Lower)case|(Unc|C)apitalize|(Async)?(Iterable|Iterator|IterableIterator|Generator|Disposable)|(Array|Promise)Like|(Callable|Newable)Function|(Class|Method|Parameter|Property)Decorator|PropertyKey|PropertyDescriptor|ErrorOptions|TemplateStringsArray)$/;
const RUNTIME =
  /^(NodeJS|Buffer|BufferEncoding|Console|URL(SearchParams)?|Abort(Controller|Signal)|(Custom|Message)?Event|EventTarget|DOMException|Text(En|De)coder(Stream)?|(Readable|Writable|Transform|(Dec|C)ompression)Stream|(Request|Response|Headers)(Init)?|FormData|Blob|File|Message(Channel|Port)|BroadcastChannel|(Subtle)?Crypto|CryptoKey|Performance(Observer|Entry)?|global|process|console|crypto|performance|fetch|structuredClone|atob|btoa|(set|clear)(Timeout|Interval|Immediate)|require|module|exports|__(dir|file)name)$/;

/** Whether JavaScript, TypeScript's library or every supported runtime has a global of this name. */
export function isStandardName(name: string): boolean {
  return LANGUAGE.test(name) || TYPE_LIBRARY.test(name) || RUNTIME.test(name);
}
