import * as common from '@nestjs/common';
import type { DynamicModule, InjectionToken, ModuleMetadata, Provider, Type } from '@nestjs/common';
import { badArgument, requireOptions } from '../../model/arguments.js';
import { injectedBy } from '../../model/dependency.js';
import type { Injectable } from '../../model/dependency.js';
import { LIFETIMES } from '../../model/registration.js';
import { isContract, isToken } from '../../model/service.js';
import type { Scan, ScanReport } from '../../scan/internal.js';
import type { AdapterOptions, IdentifierSource } from '../shared/host/adapter.js';
import { withGapsFilled } from '../shared/host/stand-in.js';
import type { HostContainer } from '../shared/host/host-container.js';
import { requireMethod, unsupportedVersion } from '../shared/host/refusal.js';
import { readIdentifiers } from '../shared/state/identifier-option.js';
import { targetFor } from '../shared/target/target.js';
import { claim, isController, lifetimeOfProvider, traitsOf } from './classes.js';
import { exportedTokens, providedToken } from './imports.js';
import { Providers } from './providers.js';

/** The options of `toNestModule`. */
export interface NestModuleOptions extends AdapterOptions {
  /** The modules whose exports scanned classes take. */
  readonly imports?: ModuleMetadata['imports'];
  /** Providers written by hand, which the scan sees as registered before it. */
  readonly providers?: readonly Provider[];
  /** Makes the selected `@Controller()` classes the module's controllers. Otherwise they are skipped. */
  readonly controllers?: boolean;
  /** Services, tokens and imported modules to export. The default is every scanned service. */
  readonly exports?: readonly (Injectable | NonNullable<ModuleMetadata['exports']>[number])[];
  readonly global?: boolean;
}

/** A dynamic module that a scan made. */
export interface ScannedModule extends DynamicModule, IdentifierSource {
  readonly report: ScanReport;
}

/** Runs a scan, and gives its classes as a dynamic module. */
export async function toNestModule(scan: Scan, options?: NestModuleOptions): Promise<ScannedModule> {
  const call = 'toNestModule';
  // Nest tells no version. This class came with 9.
  if (!('ConfigurableModuleBuilder' in common))
    throw unsupportedVersion('scanwire/nest', '@nestjs/common', 'Nest 9 or later');
  requireMethod(call, 'a scan with a rule, before into()', 'into', scan);
  const known = ['identifiers', 'imports', 'providers', 'controllers', 'exports', 'global'] as const;
  const given = requireOptions(call, known, options);
  for (const name of ['imports', 'providers', 'exports'] as const)
    if (!Array.isArray(given[name] ?? [])) throw badArgument(call, `an array as ${name}`, given[name]);
  for (const name of ['controllers', 'global'] as const)
    if (typeof (given[name] ?? false) !== 'boolean')
      throw badArgument(call, `a boolean as ${name}`, given[name]);

  let byHand = [...(given.providers ?? [])];
  if (byHand.some((provider) => !provider || !providedToken(provider)))
    throw badArgument(call, 'classes, or objects with "provide", as providers', undefined);
  const providerOf = (id: unknown): Provider | undefined =>
    byHand.findLast((each) => providedToken(each) === id);
  const imported = await exportedTokens(given.imports);
  const providers = new Providers();
  const bound = new Set<InjectionToken>();
  // Always exported, since Nest builds a guard in the module that uses it.
  const forEnhancers: symbol[] = [];
  const host: HostContainer = {
    name: 'Nest',
    container: providers,
    lifetimes: LIFETIMES,
    inPlace: true,
    awaits: true,
    linksAtStart: true,
    traitsOf,
    claim,
    has: (id) => bound.has(id) || imported.has(id) || providerOf(id) !== undefined,
    adjust(registration) {
      const { class: type } = registration;
      if (!isController(type)) return registration;
      return given.controllers
        ? { ...registration, service: type, key: undefined }
        : 'it is a controller, and the "controllers" option is off';
    },
    complete(type, gaps) {
      common.Dependencies(...withGapsFilled(type, gaps))(type);
      if (!isController(type)) forEnhancers.push(...gaps.values());
    },
    lifetimeConflict: (_, dependency, deferred) =>
      deferred && dependency !== 'singleton' && 'can look up only singletons later',
    lackingClass: (classes) =>
      given.controllers && !classes.some(isController) && '@Controller() class for the option "controllers"',
    mayApply: (decorator, wrapped) =>
      byHand.some((each) =>
        'useFactory' in each
          ? each.inject?.some((id) => wrapped.includes(typeof id === 'object' ? id.token : id))
          : 'useClass' in each && each.useClass === decorator,
      ),
    lifetimeOf: (id) => lifetimeOfProvider(providerOf(id)),
    mover(id) {
      const provider = providerOf(id);
      const full = typeof provider === 'function' ? { useClass: provider } : provider;
      return full && ((provide) => void byHand.push({ ...full, provide } as Provider));
    },
    bind(binding) {
      byHand = byHand.filter((provider) => providedToken(provider) !== binding.id);
      bound.add(binding.id);
      providers.add(binding);
    },
  };
  const target = targetFor(host, readIdentifiers(call, given.identifiers));
  const report = await scan.into(target);

  const { identifierOf } = target;
  const exported = (entry: unknown): unknown => {
    const isOurs = isContract(entry) || isToken(entry) || injectedBy(entry) || typeof entry === 'function';
    return isOurs ? identifierOf(entry as Injectable) : entry;
  };
  // A class of its own, so that Nest never takes two scans for one module.
  class ScanwireModule {}
  common.Module({})(ScanwireModule);
  const module: DynamicModule = {
    module: ScanwireModule,
    global: given.global,
    imports: given.imports,
    providers: [...byHand, ...providers.all],
    controllers: [...new Set(report.registrations.map((each) => each.class).filter(isController))] as Type[],
    exports: (given.exports?.map(exported).concat(forEnhancers) ?? [...bound]) as DynamicModule['exports'],
  };
  // Not enumerable, since Nest takes all other properties for the module's metadata.
  return Object.defineProperties(module, {
    identifierOf: { value: identifierOf },
    report: { value: report },
  }) as ScannedModule;
}
