import './platform/node.js';

export type { BuildOptions, RootProvider } from './container/build.js';
export type {
  ClassOptions,
  DecorateOptions,
  Decorator,
  FactoryOptions,
  RegistrationOptions,
} from './container/collection/hand-registration.js';
export type { OverrideOptions } from './container/collection/override.js';
export { ServiceCollection } from './container/service-collection.js';
export type { Condition, ScanContext } from './model/condition.js';
export { all, keyed, lazy, optional, use } from './model/dependency.js';
export type { Factory, Injectable, Injection, Keyed, Lazy } from './model/dependency.js';
export { ScanwireError } from './model/errors.js';
export type { FactoryMarkOptions, ServiceOptions } from './model/mark-store.js';
export {
  createMark,
  factory,
  ignore,
  inject,
  provides,
  scoped,
  service,
  singleton,
  transient,
} from './model/marks.js';
export type { Mark } from './model/marks.js';
export { ServiceProvider } from './model/provider.js';
export type { NamedArguments, ServiceScope } from './model/provider.js';
export type { DuplicateStrategy, Lifetime, Registration } from './model/registration.js';
export { input } from './model/run-time-input.js';
export { contract, token } from './model/service.js';
export type { AbstractClass, Class, Contract, Service, Token } from './model/service.js';
export type { Catalog } from './model/source.js';
export type { ScanTarget } from './model/target.js';
export type { WarningHandler } from './model/warnings.js';
export type { ClassInfo } from './scan/rules/candidate.js';
export type { ClassFilter } from './scan/rules/filter.js';
export type { InspectedClass, InspectedParameter, InspectedType } from './scan/rules/inspection.js';
export type { ReportedRegistration, ScanFailure, ScanReport, SkippedClass } from './scan/apply/report.js';
export type {
  ClassRule,
  DecoratorRule,
  RegisteringRule,
  Scan,
  ScanSources,
  ScanStart,
  SourceOptions,
} from './scan/chain/stages.js';
export { scan } from './start-scan.js';
export type { ScanOptions } from './start-scan.js';
