import * as inversify from 'inversify';

// The calls that Inversify has renamed from one major version to the next.

export const isVersion6 = 'METADATA_KEY' in inversify;

export const getAsync = (container, id, name?) =>
  isVersion6 && name !== undefined ? container.getNamedAsync(id, name) : container.getAsync(id, { name });
export const isBoundNamed = (container, id, name) =>
  isVersion6 ? container.isBoundNamed(id, name) : container.isBound(id, { name });
export const unbind = (container, id) => (container.unbindAsync ?? container.unbind).call(container, id);
export const unbindAll = (container) => (container.unbindAllAsync ?? container.unbindAll).call(container);
export const whenDefault = (binding) => (isVersion6 ? binding.whenTargetIsDefault() : binding.whenDefault());
export const whenParentIs = (binding, id) =>
  isVersion6
    ? binding.when((request) => request.parentRequest.serviceIdentifier === id)
    : binding.whenParentIs(id);
